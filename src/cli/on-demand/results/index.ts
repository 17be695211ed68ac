// Loaded on demand, as one file of the build.
export { parseResult } from './parse.js'
export { showResult } from './text.js'

// Loaded on demand, as one file of the build.
export { toManPage } from './man.js'
export { toMarkdown } from './markdown.js'
export { outline } from './outline.js'

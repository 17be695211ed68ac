// Loaded on demand, as one file of the build.
export { toConfigSchema } from './config-schema.js'
export { toManPage } from './man.js'
export { toMarkdown } from './markdown.js'
export { outline } from './outline.js'

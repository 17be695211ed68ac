// What the CLI may know of jstc only in the files that it loads on demand. Through `internal.ts`, every CLI would load it.
export { dataSchemaOf } from './data-schema.js'

// Loaded on demand, as one file of the build.
export { reportAsJson } from './reporter.js'

// Both entries' declarations are built as one file, which exports only what is public. A file that they merely shared
// would export inner types too, and users' own declarations would then try to import those rather than spell them out.
export * from '../src/cli/index.js'
export * from '../src/cli/on-demand/mcp/index.js'
export * from '../src/jstc/index.js'

export { mcp } from './command.js'

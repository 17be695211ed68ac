import { realProcess } from '../../host/process.js'
import { awaitsCall } from '../../host/respawn.js'
import { createModel, MODEL } from '../../model/command.js'
import type { Call, Runtime } from '../../run/runtime.js'
import { takeCall } from './call.js'
import { serve } from './server.js'

/** The server starts the program again, on the same line, for each call. So this command is both ends. */
async function takeOver(runtime: Runtime): Promise<Call | undefined> {
  const process = realProcess() as NodeJS.Process
  if (runtime.host.process !== process) {
    runtime.refuse('Tools can be served only by the real process, since each call starts the program again.')
  }
  if (awaitsCall(process, runtime.host.env)) return takeCall(runtime, process)
  await serve(runtime, process)
  return undefined
}

// Not by `new Command`: were this file to import the main one, a bundle could make each wait for the other.
function createCommand(): object {
  const facade = {}
  const model = createModel('mcp', facade)
  model.behaviour = { takeOver }
  return Object.defineProperty(facade, MODEL, { value: model })
}

/**
 * Serves the commands that have `tool` to an agent, by the Model Context Protocol over stdio. It is for a lazy
 * command to load, and needs the package `@modelcontextprotocol/server`.
 *
 * @example
 * command({ name: 'mcp', desc: 'Serve the commands to an agent', load: () => import('@x/lib/cli/mcp') })
 */
export const mcp: object = createCommand()

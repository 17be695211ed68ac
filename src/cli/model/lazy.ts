import { quote } from '../../common/quote.js'
import { isOfAnotherVersion, twoVersionsMessage } from '../../common/version.js'
import { refuse, withErrorPrefix } from '../errors/misuse.js'
import { type CommandModel, chosenOf, findModel, fullNameOf, type Path } from './command.js'
import { assertFitsUnder, setDefaultCommand, takeStructure } from './tree.js'
import { assertVariablesDiffer } from './variables.js'

function commandIn(loaded: unknown, name: string): CommandModel {
  const exported: Record<string, unknown> = Object(loaded)
  // A CommonJS module's exports arrive under `default`.
  const inner: Record<string, unknown> = Object(exported.default)
  const exports = [...Object.values(exported), ...Object.values(inner)]
  const named = [...new Set(exports.flatMap((value) => findModel(value) ?? []))]
  const found =
    findModel(exported) ??
    findModel(inner) ??
    findModel(inner.default) ??
    (named.length === 1 ? named[0] : named.find((model) => model.name === name))
  if (found) return found
  if ([exported, ...exports].some(isOfAnotherVersion)) refuse(twoVersionsMessage('command'))
  throw new Error('its module exports no command, or several and none of that name')
}

/** Loads the lazy command at the end of `path`, which keeps its own name and place. */
export async function loadCommand(path: Path): Promise<void> {
  const stub = chosenOf(path)
  try {
    const source = commandIn(await stub.load?.(), stub.name)
    // Another run may have finished loading it meanwhile.
    if (!stub.load) return
    if (source.load) throw new Error('it is itself a lazy command')
    withErrorPrefix('load', () => assertFitsUnder(path.slice(0, -1), source))
    const { constraints, defaultCommand } = stub
    takeStructure(stub, source)
    stub.constraints = [...constraints, ...source.constraints]
    if (defaultCommand !== undefined) withErrorPrefix('load', () => setDefaultCommand(stub, defaultCommand))
    stub.middleware = [...stub.middleware, ...source.middleware]
    stub.helpTexts = [...stub.helpTexts, ...source.helpTexts]
    stub.builtIns = source.builtIns ? { ...source.builtIns, ...stub.builtIns } : stub.builtIns
    stub.description = source.description || stub.description
    stub.summary ??= source.summary
    stub.version ??= source.version
    stub.metadata ??= source.metadata
    stub.config ??= source.config
    stub.checker ??= source.checker
    stub.examples = [...stub.examples, ...source.examples]
    stub.helpConfiguration = { ...source.helpConfiguration, ...stub.helpConfiguration }
    stub.behaviour = { ...source.behaviour, help: stub.behaviour.help ?? source.behaviour.help }
    withErrorPrefix('load', () => assertVariablesDiffer(path[0]))
    stub.load = undefined
  } catch (cause) {
    throw new Error(`Could not load the command ${quote(fullNameOf(path.slice(1)) || stub.name)}.`, { cause })
  }
}

/** Loads every visible lazy command at and below the end of `path`. */
export async function loadTree(path: Path): Promise<void> {
  if (chosenOf(path).load) await loadCommand(path)
  for (const child of chosenOf(path).commands) if (!child.hidden) await loadTree([...path, child])
}

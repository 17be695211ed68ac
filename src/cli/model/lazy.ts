import { quote } from '../../common/quote.js'
import { type CommandModel, last, modelOf, nameOf, type Path } from './command.js'
import { checkUnder, takeStructure } from './tree.js'

function commandIn(loaded: unknown, name: string): CommandModel {
  const exported: Record<string, unknown> = Object(loaded)
  // A CommonJS module's exports arrive under `default`.
  const inner: Record<string, unknown> = Object(exported.default)
  const named = [
    ...new Set([...Object.values(exported), ...Object.values(inner)].flatMap((value) => modelOf(value) ?? [])),
  ]
  const found =
    modelOf(exported) ??
    modelOf(inner) ??
    modelOf(inner.default) ??
    (named.length === 1 ? named[0] : named.find((model) => model.name === name))
  if (!found) throw new Error('its module exports no command, or several and none of that name')
  return found
}

/** Loads the lazy command at the end of `path`, which keeps its own name and place. */
export async function loadCommand(path: Path): Promise<void> {
  const stub = last(path)
  try {
    const source = commandIn(await stub.load?.(), stub.name)
    // Another run may have finished loading it meanwhile.
    if (!stub.load) return
    if (source.load) throw new Error('it is itself a lazy command')
    checkUnder('load', path.slice(0, -1), source)
    takeStructure(stub, source)
    stub.description = source.description || stub.description
    stub.summary ??= source.summary
    stub.version ??= source.version
    stub.metadata ??= source.metadata
    stub.checker ??= source.checker
    stub.examples = [...stub.examples, ...source.examples]
    stub.helpConfiguration = { ...source.helpConfiguration, ...stub.helpConfiguration }
    stub.behaviour = { ...source.behaviour, help: stub.behaviour.help ?? source.behaviour.help }
    stub.load = undefined
  } catch (cause) {
    throw new Error(`Could not load the command ${quote(nameOf(path.slice(1)) || stub.name)}.`, { cause })
  }
}

/** Loads every visible lazy command at and below the end of `path`. */
export async function loadTree(path: Path): Promise<void> {
  if (last(path).load) await loadCommand(path)
  for (const child of last(path).commands) if (!child.hidden) await loadTree([...path, child])
}

import { isOfAnotherVersion, SYMBOL_PREFIX, twoVersionsMessage } from '../../common/version.js'
import { assertArgument, type Rules, refuse, withErrorPrefix } from '../errors/misuse.js'
import { columnsOf, type OutputStream, realProcess } from '../host/process.js'
import { type CommandModel, findModel, modelOf, type Path, pathTo } from '../model/command.js'
import { Help } from './help.js'
import type { ICommandHelp, IHelp } from './types.js'
import { viewOf } from './view.js'

/** The type of each key that a help configuration may have. */
export function helpRules(): Rules {
  const rules: Record<string, string> = {
    helpWidth: 'number(1..)',
    minWidthToWrap: 'number(0..)',
    layout: "'classic'|'aligned'",
  }
  for (const key of Object.keys(new Help())) rules[key] ??= 'boolean'
  for (let owner = Help.prototype; owner !== Object.prototype; owner = Object.getPrototypeOf(owner)) {
    for (const key of Object.getOwnPropertyNames(owner)) if (key !== 'constructor') rules[key] = 'function'
  }
  return rules
}

/**
 * Calls `use` with `help` under the command's configuration and a width. The settings are put on the instance and removed
 * afterwards, rather than set on a derived object, because only the instance itself can reach a subclass's private fields.
 */
export function withHelp<Result>(
  command: ICommandHelp,
  help: IHelp,
  width: () => number,
  use: (help: IHelp) => Result,
): Result {
  const settings = Object.entries(command.helpConfiguration ?? {}).filter(([, value]) => value !== undefined)
  const overrides: Record<string, unknown> = { helpWidth: help.helpWidth, ...Object.fromEntries(settings) }
  overrides.helpWidth ??= width()
  const helper: IHelp = Object.isExtensible(help) ? help : Object.create(help)
  const before = Object.getOwnPropertyDescriptors(helper)
  try {
    Object.defineProperties(helper, Object.getOwnPropertyDescriptors(overrides))
    helper.prepareContext({ helpWidth: helper.helpWidth })
    return use(helper)
  } finally {
    for (const key of Object.keys(overrides)) if (!Object.hasOwn(before, key)) Reflect.deleteProperty(helper, key)
    Object.defineProperties(helper, before)
  }
}

/** Where a command stands in a program whose theme is being called, and how that program prints help. */
interface ProgramContext {
  path: Path
  stream: OutputStream
  /** Gives the help that the runner would print. */
  render(path: Path): string
}

// Registered, since a command may come from this package's other module format.
const PROGRAM_CONTEXTS: unique symbol = Symbol.for(`${SYMBOL_PREFIX}programs`)

type ModelInPrograms = CommandModel & { [PROGRAM_CONTEXTS]?: readonly ProgramContext[] }

/**
 * Until the function returned is called, `renderHelp` shows each command under `root` as a part of that program. One that
 * is there twice is shown where `chosen` has it.
 */
export function showingProgram(
  root: CommandModel,
  chosen: Path,
  stream: OutputStream,
  render: ProgramContext['render'],
): () => void {
  const contexts = new Map<ModelInPrograms, ProgramContext>()
  const paths: Path[] = [[root], ...chosen.map((_, depth) => chosen.slice(0, depth + 1)).slice(1)]
  for (const path of paths) {
    const { facade, commands } = path[path.length - 1]
    if (contexts.has(modelOf(facade))) continue
    contexts.set(modelOf(facade), { path, stream, render })
    for (const child of commands) paths.push([...path, child])
  }
  const set = (model: ModelInPrograms, value: readonly ProgramContext[] = []): unknown =>
    Object.defineProperty(model, PROGRAM_CONTEXTS, { value, configurable: true })
  for (const [model, context] of contexts) set(model, [...(model[PROGRAM_CONTEXTS] ?? []), context])
  return () => {
    for (const [model, context] of contexts)
      set(
        model,
        model[PROGRAM_CONTEXTS]?.filter((other) => other !== context),
      )
  }
}

/** The help text of a `Command`, or of any command system's adapter. `help` is left as it was. */
export function renderHelp(
  command: ICommandHelp | { renderHelp(help?: IHelp): string },
  help: IHelp | undefined = undefined,
): string {
  const model: ModelInPrograms | undefined = findModel(command)
  const context = model?.[PROGRAM_CONTEXTS]?.at(-1)
  if (context && help === undefined) return context.render(context.path)
  const chosen = help === undefined ? new Help() : help
  withErrorPrefix('renderHelp', () => {
    if (!model && isOfAnotherVersion(command)) refuse(`command: ${twoVersionsMessage('command')}`)
    assertArgument('command', command, { name: 'string' })
    assertArgument('help', chosen, { formatHelp: 'function', prepareContext: 'function' })
  })
  const view = model ? viewOf(context?.path ?? pathTo(model), chosen.layout) : (command as ICommandHelp)
  return withHelp(
    view,
    chosen,
    () => columnsOf(context?.stream ?? realProcess().stdout),
    (helper) => helper.formatHelp(view, helper),
  )
}

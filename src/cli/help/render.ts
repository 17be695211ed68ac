import { assertArgument, type Rules, withErrorPrefix } from '../errors/misuse.js'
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
 * Calls `use` with `help` under the command's configuration and a width. The settings are lent to the instance and taken
 * back, rather than set on a derived object, because only the instance itself can reach a subclass's private fields.
 */
export function withHelp<Result>(
  command: ICommandHelp,
  help: IHelp,
  width: () => number,
  use: (help: IHelp) => Result,
): Result {
  const settings = Object.entries(command.helpConfiguration ?? {}).filter(([, value]) => value !== undefined)
  const lent: Record<string, unknown> = { helpWidth: help.helpWidth, ...Object.fromEntries(settings) }
  lent.helpWidth ??= width()
  const helper: IHelp = Object.isExtensible(help) ? help : Object.create(help)
  const before = Object.getOwnPropertyDescriptors(helper)
  try {
    Object.defineProperties(helper, Object.getOwnPropertyDescriptors(lent))
    helper.prepareContext({ helpWidth: helper.helpWidth })
    return use(helper)
  } finally {
    for (const key of Object.keys(lent)) if (!Object.hasOwn(before, key)) Reflect.deleteProperty(helper, key)
    Object.defineProperties(helper, before)
  }
}

/** A command's place in the program whose theme is at work. */
interface Showing {
  path: Path
  stream: OutputStream
  /** Gives the help that the runner would print. */
  render(path: Path): string
}

// Registered, since a command may come from this package's other module format.
const SHOWING: unique symbol = Symbol.for('@x/lib/cli showing')

type Shown = CommandModel & { [SHOWING]?: readonly Showing[] }

/**
 * Until the function returned is called, `renderHelp` shows each command under `root` as a part of that program. One that
 * is there twice is shown where `chosen` has it.
 */
export function showingProgram(
  root: CommandModel,
  chosen: Path,
  stream: OutputStream,
  render: Showing['render'],
): () => void {
  const showings = new Map<Shown, Showing>()
  const paths: Path[] = [[root], ...chosen.map((_, depth) => chosen.slice(0, depth + 1)).slice(1)]
  for (const path of paths) {
    const { facade, commands } = path[path.length - 1]
    if (showings.has(modelOf(facade))) continue
    showings.set(modelOf(facade), { path, stream, render })
    for (const child of commands) paths.push([...path, child])
  }
  const set = (model: Shown, value: readonly Showing[] = []): unknown =>
    Object.defineProperty(model, SHOWING, { value, configurable: true })
  for (const [model, showing] of showings) set(model, [...(model[SHOWING] ?? []), showing])
  return () => {
    for (const [model, showing] of showings)
      set(
        model,
        model[SHOWING]?.filter((other) => other !== showing),
      )
  }
}

/** The help text of a `Command`, or of any command system's adapter. `help` is left as it was. */
export function renderHelp(
  command: ICommandHelp | { renderHelp(help?: IHelp): string },
  help: IHelp | undefined = undefined,
): string {
  const model: Shown | undefined = findModel(command)
  const showing = model?.[SHOWING]?.at(-1)
  if (showing && help === undefined) return showing.render(showing.path)
  const chosen = help === undefined ? new Help() : help
  withErrorPrefix('renderHelp', () => {
    assertArgument('command', command, { name: 'string' })
    assertArgument('help', chosen, { formatHelp: 'function', prepareContext: 'function' })
  })
  const view = model ? viewOf(showing?.path ?? pathTo(model), chosen.layout) : (command as ICommandHelp)
  return withHelp(
    view,
    chosen,
    () => columnsOf(showing?.stream ?? realProcess().stdout),
    (helper) => helper.formatHelp(view, helper),
  )
}

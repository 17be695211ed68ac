import { assertArgument, naming, type Rules } from '../errors/misuse.js'
import { columnsOf, realProcess } from '../host/process.js'
import { findModel, pathTo } from '../model/command.js'
import { Help } from './help.js'
import type { ICommandHelp, IHelp } from './types.js'
import { viewOf } from './view.js'

/** The type of each key that a help configuration may have. */
export function helpRules(): Rules {
  const rules: Record<string, string> = { helpWidth: 'number(1..)', minWidthToWrap: 'number(0..)' }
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

/** The help text of a `Command`, or of any command system's adapter. `help` is left as it was. */
export function renderHelp(
  command: ICommandHelp | { renderHelp(help?: IHelp): string },
  help: IHelp = new Help(),
): string {
  naming('renderHelp', () => {
    assertArgument('command', command, { name: 'string' })
    assertArgument('help', help, { formatHelp: 'function', prepareContext: 'function' })
  })
  const model = findModel(command)
  const view = model ? viewOf(pathTo(model)) : (command as ICommandHelp)
  return withHelp(
    view,
    help,
    () => columnsOf(realProcess().stdout),
    (helper) => helper.formatHelp(view, helper),
  )
}

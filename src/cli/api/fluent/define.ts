import { quote } from '../../../common/quote.js'
import { isOfAnotherVersion, twoVersionsMessage } from '../../../common/version.js'
import type { JSTypeChecker } from '../../../jstc/index.js'
import { assertArgument, assertSettings, refuse } from '../../errors/misuse.js'
import { addArgument } from '../../model/arguments.js'
import { assertCommand, type Behaviour, type CommandModel } from '../../model/command.js'
import { addOption } from '../../model/options.js'
import { assertCoherent } from '../../model/params/coherence.js'
import { createArgument, createOption } from '../../model/params/descriptors.js'
import {
  ARGUMENT_RULES,
  type ArgumentSettings,
  OPTION_RULES,
  type OptionSettings,
} from '../../model/params/settings.js'
import { readArgumentUsage, readOptionUsage } from '../../model/params/usage.js'
import { assertName, assertOpen, copyParams, draftOf, mount } from '../../model/tree.js'
import { addBuilders } from '../builders/spec.js'

// What the methods of `Command` that build its structure do to a model.

/** The nearest checker at or above a command. */
const checkerOf = ({ checker, parent }: CommandModel): JSTypeChecker | undefined =>
  checker ?? (parent && checkerOf(parent))

export function defineArgument(
  model: CommandModel,
  usage: string,
  description = '',
  settings: ArgumentSettings = {},
): void {
  assertArgument('usage', usage, 'string')
  assertArgument('description', description, 'string')
  assertSettings('settings', settings, ARGUMENT_RULES)
  const argument = createArgument(readArgumentUsage(usage), description, settings)
  const fallback = argument.defaultFrom ? 'defaultFrom' : 'defaultValue'
  if (argument.required && argument[fallback] !== undefined) {
    refuse(`${argument.usage} is required, so its ${fallback} would never apply; write [${argument.name}].`)
  }
  assertCoherent(argument, checkerOf(model))
  addArgument(assertOpen(model), argument)
}

export function defineOption(
  model: CommandModel,
  usage: string,
  description = '',
  settings: OptionSettings = {},
): void {
  assertArgument('usage', usage, 'string')
  assertArgument('description', description, 'string')
  assertSettings('settings', settings, OPTION_RULES)
  const option = createOption(readOptionUsage(usage), description, settings)
  assertCoherent(option, checkerOf(model))
  addOption(assertOpen(model), option)
}

/** Makes a command through the `createCommand` of `parent`, which a subclass may have overridden. */
export function createChild(parent: CommandModel, name: string): CommandModel {
  const child = (parent.facade as { createCommand(name: string): unknown }).createCommand(name)
  return assertCommand('the result of createCommand', child)
}

/** Returns the public object of the new subcommand. */
export function defineSubcommand(parent: CommandModel, name: string): object {
  assertArgument('name', name, 'string')
  assertName(name)
  const child = createChild(parent, name)
  mount(parent, child)
  return child.facade
}

export function adoptCommand(parent: CommandModel, command: unknown): void {
  const child = assertCommand('command', command)
  if (child.parent) {
    refuse(`${quote(child.name)} already belongs to ${quote(child.parent.name)}; setParent() moves a command.`)
  }
  mount(parent, child)
}

export function setChecker(model: CommandModel, checker: unknown): void {
  assertArgument('checker', checker, { type: 'function', hasCustomHandler: 'function' })
  if (isOfAnotherVersion((checker as JSTypeChecker).type('string'))) refuse(twoVersionsMessage('checker'))
  assertOpen(model).checker = checker as JSTypeChecker
}

export function setAction(model: CommandModel, handler: Behaviour['handler']): void {
  assertArgument('handler', handler, 'function')
  const { help, output, tool, assertInherited } = model.behaviour
  assertOpen(model).behaviour = { help, output, tool, assertInherited, handler }
}

/** Adds all the builders of a set, or none. */
export function defineOptions(model: CommandModel, set: object): void {
  assertArgument('set', set, 'Record')
  const draft = draftOf(assertOpen(model))
  addBuilders('set', draft, set)
  Object.assign(model, copyParams(draft))
}

import { assertArgument, assertSettings } from '../../errors/misuse.js'
import { helpRules } from '../../help/render.js'
import type { IHelp } from '../../help/types.js'
import type { About, CommandModel, HelpText } from '../../model/command.js'
import { assertOpen, rename } from '../../model/tree.js'

// What the setters of `Command` do to a model.

/** Sets one thing that a command says about itself, or with `undefined` unsets it. */
export function setAbout<Key extends keyof About>(
  model: CommandModel,
  key: Key,
  value: About[Key],
  type: string,
): void {
  if (value !== undefined) assertArgument(key, value, type)
  const about: About = assertOpen(model)
  about[key] = value
}

export function setConfig(model: CommandModel, isRead: boolean): void {
  assertArgument('isRead', isRead, 'boolean')
  assertOpen(model).config = isRead
}

export function setName(model: CommandModel, name: string): void {
  assertArgument('name', name, 'string')
  rename(assertOpen(model), name, model.aliases)
}

export function setAliases(
  model: CommandModel,
  kept: readonly string[],
  aliases: (string | readonly string[])[],
): void {
  assertArgument('aliases', aliases, '(string|string[])[]')
  rename(assertOpen(model), model.name, [...new Set([...kept, ...aliases.flat()])])
}

export function setDescription(model: CommandModel, lines: string[]): void {
  for (const line of lines) assertArgument('lines', line, 'string')
  assertOpen(model).description = lines.join('\n')
}

export function addExample(model: CommandModel, line: string, description: string | undefined): void {
  assertArgument('line', line, 'string')
  if (description !== undefined) assertArgument('description', description, 'string')
  assertOpen(model).examples = [...model.examples, { line, description }]
}

export function configureHelp(model: CommandModel, kept: object, configuration: Partial<IHelp>): void {
  assertSettings('configuration', configuration, helpRules())
  assertOpen(model).helpConfiguration = { ...kept, ...configuration }
}

export function addHelpText(model: CommandModel, position: HelpText['position'], text: HelpText['text']): void {
  assertArgument('position', position, "'before'|'after'")
  assertArgument('text', text, 'string|function')
  assertOpen(model).helpTexts = [...model.helpTexts, { position, text }]
}

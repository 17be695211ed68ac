import { quote } from '../../common/quote.js'
import { didYouMean, suggest } from '../../common/suggest.js'
import { assertArgument, refuse } from '../errors/misuse.js'
import { assertCommand, type CommandModel, pathTo, treeOf } from './command.js'
import { assertNoClash } from './options.js'

// The rules that keep a tree valid. Each function checks everything first, so a refusal changes nothing.

/** The most levels that a tree of commands may have. */
export const MAX_DEPTH = 100

/** The model, if it may still be changed. */
export const assertOpen = (model: CommandModel): CommandModel =>
  model.closed ? refuse('definitions are closed, since a protected CLI has started to run.') : model

export function assertName(name: string, isProgram = false): void {
  // A program's name may be several words.
  if (name[0] === ' ' || !/^[^\s-]\S*$/.test(isProgram ? name.replaceAll(' ', '') : name)) {
    refuse(`name: expected a word that does not start with '-', got ${quote(name)}.`)
  }
}

function assertNamesFree(parent: CommandModel | undefined, model: CommandModel, names: readonly string[]): void {
  names.forEach((name, index) => {
    assertName(name, !parent && index === 0)
    if (index > 0 && names.indexOf(name) < index) refuse(`${quote(name)} is given twice as a name or alias.`)
    const rival = parent?.byName.get(name)
    if (rival && rival !== model) refuse(`${quote(name)} is already used by the command ${quote(rival.name)}.`)
  })
}

function setListed(parent: CommandModel | undefined, model: CommandModel, listed: boolean): void {
  for (const name of [model.name, ...model.aliases]) {
    if (listed) parent?.byName.set(name, model)
    else parent?.byName.delete(name)
  }
}

export function rename(model: CommandModel, name: string, aliases: readonly string[]): void {
  assertNamesFree(model.parent, model, [name, ...aliases])
  const { parent } = model
  if (parent?.defaultCommand !== undefined && parent.byName.get(parent.defaultCommand) === model)
    parent.defaultCommand = name
  setListed(model.parent, model, false)
  model.name = name
  model.aliases = aliases
  setListed(model.parent, model, true)
}

const heightOf = (model: CommandModel): number =>
  1 + model.commands.reduce((most, child) => Math.max(most, heightOf(child)), 0)

/** Throws unless the options of `model` and all below it can live under the commands `above`. */
export function assertFitsUnder(above: readonly CommandModel[], model: CommandModel): void {
  if (above.length + heightOf(model) > MAX_DEPTH) refuse(`commands cannot nest deeper than ${MAX_DEPTH} levels.`)
  const owners = above.filter(({ options }) => options.length > 0)
  if (owners.length === 0) return
  for (const { options } of treeOf(model)) {
    for (const option of options) for (const owner of owners) assertNoClash(option, owner, 'above')
  }
}

function assertCanAdopt(parent: CommandModel, child: CommandModel): void {
  const above = pathTo(parent)
  if (above.includes(child)) refuse(`${quote(child.name)} cannot be put under itself.`)
  assertNamesFree(parent, child, [child.name, ...child.aliases])
  assertFitsUnder(above, child)
}

/** Makes `child` a subcommand of `parent` without telling it, so that it can serve elsewhere too. */
export function addChild(parent: CommandModel, child: CommandModel): void {
  if (parent.byName.get(child.name) === child) refuse(`the command ${quote(child.name)} is given twice.`)
  assertCanAdopt(parent, child)
  parent.commands.push(child)
  setListed(parent, child, true)
}

/** As `addChild`, for the `commands` argument of a public function. */
export function addChildren(parent: CommandModel, commands: readonly unknown[]): void {
  assertArgument('commands', commands, 'array')
  for (const [index, command] of commands.entries()) addChild(parent, assertCommand(`commands[${index}]`, command))
}

export function removeChild(parent: CommandModel, child: CommandModel): void {
  parent.commands = parent.commands.filter((other) => other !== child)
  setListed(parent, child, false)
  if (child.parent === parent) child.parent = undefined
}

/** Moves `child` under `parent`, or out of any tree. */
export function mount(parent: CommandModel | undefined, child: CommandModel): void {
  const previous = child.parent
  if (previous === parent) return
  if (previous) assertOpen(previous)
  if (parent) addChild(assertOpen(parent), child)
  if (previous) removeChild(previous, child)
  child.parent = parent
}

/** The subcommand to choose when none is named. Throws if there is none of the name that was set. */
export function defaultCommandOf(model: CommandModel, name = model.defaultCommand): CommandModel | undefined {
  if (name === undefined) return undefined
  const { byName } = model
  return (
    byName.get(name) ??
    refuse(
      `the default command ${quote(name)} is no subcommand of ${quote(model.name)}.${didYouMean(suggest(name, [...byName.keys()]))}`,
    )
  )
}

/** On a command with no subcommands yet, the name is looked up when a line is parsed. */
export function setDefaultCommand(model: CommandModel, name: string | undefined): void {
  if (name !== undefined) {
    assertArgument('name', name, 'string')
    const [argument] = model.arguments
    if (argument) refuse(`the default command ${quote(name)} would compete for words with ${argument.usage}.`)
    if (model.commands.length > 0) defaultCommandOf(model, name)
  }
  assertOpen(model).defaultCommand = name
}

/** Copies the options and arguments of a command with their indexes, so that the copy can be extended alone. */
export function copyParams(
  model: CommandModel,
): Pick<CommandModel, 'params' | 'arguments' | 'options' | 'bySpelling' | 'byKey' | 'negations'> {
  return {
    params: [...model.params],
    arguments: [...model.arguments],
    options: [...model.options],
    bySpelling: new Map(model.bySpelling),
    byKey: new Map(model.byKey),
    negations: model.negations,
  }
}

/** A copy of `model` that can be extended without changing it. Subcommands are shared. */
export function draftOf(model: CommandModel): CommandModel {
  // A spread would read the name, which for a root may be a getter that opens a file.
  const draft = Object.defineProperties({}, Object.getOwnPropertyDescriptors(model)) as CommandModel
  return Object.assign(draft, copyParams(model), { commands: [...model.commands], byName: new Map(model.byName) })
}

/** Gives `model` the options, arguments and subcommands of `source`, and the rules on them. */
export function takeStructure(model: CommandModel, source: CommandModel): void {
  const { commands, byName, constraints, defaultCommand } = draftOf(source)
  for (const child of model.commands) if (child.parent === model) child.parent = undefined
  Object.assign(model, copyParams(source), { commands, byName, constraints, defaultCommand })
  for (const child of commands) if (child.parent === source) child.parent = model
}

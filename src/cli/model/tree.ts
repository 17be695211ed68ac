import { quote } from '../../common/quote.js'
import { refuse } from '../errors/misuse.js'
import { type Argument, kebabCase, labelOf, type Option } from '../values/value.js'
import { type CommandModel, pathTo, treeOf } from './command.js'

// The rules that keep a tree valid. Each function checks everything first, so a refusal changes nothing.

/** The most levels that a tree of commands may have. */
export const MAX_DEPTH = 100

/** The model, if it may still be changed. */
export const open = (method: string, model: CommandModel): CommandModel =>
  model.closed ? refuse(method, 'definitions are closed, since a protected CLI has started to run.') : model

export function checkName(method: string, name: string, isProgram = false): void {
  if (name === '' || name[0] === '-' || (isProgram ? /^\s|[^\S ]/ : /\s/).test(name)) {
    refuse(method, `name: expected a word that does not start with '-', got ${quote(name)}.`)
  }
}

function checkApart(method: string, option: Option, other: CommandModel, isOwner: boolean): void {
  const clash = (what: string, rival: Option): never =>
    refuse(
      method,
      `${what} of ${quote(option.flags)} is already used by ${quote(rival.flags)} of ${quote(other.name)}.`,
    )
  const namesake = other.byKey.get(option.key)
  if (namesake === option && !isOwner) return
  for (const spelling of option.spellings) {
    const binding = other.bySpelling.get(spelling)
    if (binding && !binding.implicit) clash(spelling, binding.option)
  }
  const isOpposite = isOwner && namesake?.negate !== option.negate
  if (namesake && !isOpposite && !namesake.global === !option.global) clash(`the key ${quote(option.key)}`, namesake)
}

function bind(model: CommandModel, option: Option): void {
  const { bySpelling, byKey } = model
  const offer = (spelling: string): void => {
    if (!bySpelling.has(spelling)) bySpelling.set(spelling, { option, negates: false, implicit: true })
  }
  // `--cache` and `--no-cache` are one value, which the first of them stands for.
  const opposite = option.global ? undefined : byKey.get(option.key)
  const target = opposite && option.negate ? opposite : option
  if (!option.global) byKey.set(option.key, target)
  if (opposite && !option.negate) {
    for (const binding of bySpelling.values()) if (binding.option === opposite) binding.option = option
  }
  for (const spelling of option.spellings) {
    bySpelling.set(spelling, { option: target, negates: option.negate, implicit: false })
    if (option.declarative && spelling[1] === '-' && spelling !== spelling.toLowerCase()) offer(kebabCase(spelling))
  }
  if (target.negate) offer(`--${option.name}`)
  model.options.push(option)
}

export function addOption(method: string, model: CommandModel, option: Option): void {
  const { spellings } = option
  if (spellings.length > 1 && new Set(spellings).size < spellings.length)
    refuse(method, `${quote(option.flags)} has one spelling twice.`)
  for (let above: CommandModel | undefined = model; above; above = above.parent)
    checkApart(method, option, above, above === model)
  if (model.commands.length > 0)
    for (const below of treeOf(model)) if (below !== model) checkApart(method, option, below, false)
  bind(model, option)
}

export function addArgument(method: string, model: CommandModel, argument: Argument): void {
  const previous = model.arguments.at(-1)
  const label = labelOf(argument)
  if (previous?.variadic) refuse(method, `${label} cannot follow the variadic argument ${previous.usage}.`)
  // Builders are listed by key rather than in order of need, so their order is not held against them.
  if (previous && !previous.required && argument.required && !argument.declarative) {
    refuse(method, `the required argument ${label} cannot follow the optional argument ${previous.usage}.`)
  }
  if (model.arguments.some(({ key }) => key === argument.key)) {
    refuse(method, `there is already an argument named ${quote(argument.key)}.`)
  }
  model.arguments.push(argument)
}

function checkNames(
  method: string,
  parent: CommandModel | undefined,
  model: CommandModel,
  names: readonly string[],
): void {
  names.forEach((name, index) => {
    checkName(method, name, !parent && index === 0)
    if (index > 0 && names.indexOf(name) < index) refuse(method, `${quote(name)} is given twice as a name or alias.`)
    const rival = parent?.byName.get(name)
    if (rival && rival !== model) refuse(method, `${quote(name)} is already used by the command ${quote(rival.name)}.`)
  })
}

function index(parent: CommandModel | undefined, model: CommandModel, listed: boolean): void {
  for (const name of [model.name, ...model.aliases]) {
    if (listed) parent?.byName.set(name, model)
    else parent?.byName.delete(name)
  }
}

export function rename(method: string, model: CommandModel, name: string, aliases: readonly string[]): void {
  checkNames(method, model.parent, model, [name, ...aliases])
  index(model.parent, model, false)
  model.name = name
  model.aliases = aliases
  index(model.parent, model, true)
}

const heightOf = (model: CommandModel): number =>
  1 + model.commands.reduce((most, child) => Math.max(most, heightOf(child)), 0)

/** Throws unless the options of `model` and all below it can live under the commands `above`. */
export function checkUnder(method: string, above: readonly CommandModel[], model: CommandModel): void {
  if (above.length + heightOf(model) > MAX_DEPTH)
    refuse(method, `commands cannot nest deeper than ${MAX_DEPTH} levels.`)
  const owners = above.filter(({ options }) => options.length > 0)
  if (owners.length === 0) return
  for (const { options } of treeOf(model)) {
    for (const option of options) for (const owner of owners) checkApart(method, option, owner, false)
  }
}

function checkChild(method: string, parent: CommandModel, child: CommandModel): void {
  const above = pathTo(parent)
  if (above.includes(child)) refuse(method, `${quote(child.name)} cannot be put under itself.`)
  checkNames(method, parent, child, [child.name, ...child.aliases])
  checkUnder(method, above, child)
}

/** Makes `child` a subcommand of `parent` without telling it, so that it can serve elsewhere too. */
export function list(method: string, parent: CommandModel, child: CommandModel): void {
  if (parent.byName.get(child.name) === child) refuse(method, `the command ${quote(child.name)} is given twice.`)
  checkChild(method, parent, child)
  parent.commands.push(child)
  index(parent, child, true)
}

export function unlist(parent: CommandModel, child: CommandModel): void {
  parent.commands = parent.commands.filter((other) => other !== child)
  index(parent, child, false)
  if (child.parent === parent) child.parent = undefined
}

/** Moves `child` under `parent`, or out of any tree. */
export function mount(method: string, parent: CommandModel | undefined, child: CommandModel): void {
  const previous = child.parent
  if (previous === parent) return
  if (previous) open(method, previous)
  if (parent) list(method, open(method, parent), child)
  if (previous) unlist(previous, child)
  child.parent = parent
}

/** A copy of `model` that can be extended without changing it. Subcommands are shared. */
export function draftOf(model: CommandModel): CommandModel {
  const draft = {
    ...model,
    options: [],
    bySpelling: new Map(),
    byKey: new Map(),
    commands: [],
    byName: new Map(),
  } as CommandModel
  for (const option of model.options) bind(draft, option)
  for (const child of model.commands) {
    draft.commands.push(child)
    index(draft, child, true)
  }
  return draft
}

/** Gives `model` the options, arguments and subcommands of `source`. */
export function takeStructure(model: CommandModel, source: CommandModel): void {
  const { options, bySpelling, byKey, commands, byName } = draftOf(source)
  for (const child of model.commands) if (child.parent === model) child.parent = undefined
  Object.assign(model, { options, bySpelling, byKey, commands, byName, arguments: [...source.arguments] })
  for (const child of commands) if (child.parent === source) child.parent = model
}

import { type Profile, profileOf } from '../../jstc/internal.js'
import { type BuiltInName, builtInDescription, builtInSpellings, helpCommandOf } from '../model/built-ins.js'
import {
  type CommandModel,
  checkerAt,
  chosenOf,
  type HelpText,
  helpConfigurationOf,
  type Path,
  treeOf,
} from '../model/command.js'
import { describeConstraint, findMember, inheritedConstraints, listLabels } from '../model/constraints.js'
import { findDeclared, namesOf, optionsInheritedFrom } from '../model/scope.js'
import { variablesOf } from '../model/variables.js'
import { isShort, valueUsage } from '../values/descriptors.js'
import { isOption, labelOf, type Option, tupleSizeOf, type Value } from '../values/value.js'
import { findType, hasSecretType } from '../values/value-type.js'
import { showValue } from './content.js'
import type { IArgumentHelp, ICommandHelp, IOptionHelp, IValueHelp } from './types.js'

// The model as help sees it.

const headingOf = (group: string | undefined): string | undefined =>
  group && (group.endsWith(':') ? group : `${group}:`)

const PASSES: Record<string, string> = {
  true: 'taken as written',
  unknown: 'takes unknown options too',
  '--': 'taken as written',
}

function notesOn(path: Path, depth: number, value: Value, profile: Profile | undefined): string[] {
  const { required, count, deprecated = profile?.deprecated, passThrough, local, requires = [] } = value
  const isRepeatable = isOption(value) && (count || value.repeat || (value.variadic && value.declarative))
  const isPairs = value.repeat && !tupleSizeOf(value) && profile?.record
  const examples = (!value.secret && profile?.examples) || []
  const needed = [requires]
    .flat()
    .map((name) => findMember(path, name))
    .filter((member) => member && !member.hidden) as Value[]
  return [
    examples.length > 0 && `such as ${listLabels(examples.map(showValue), 'or')}`,
    isOption(value) && required && 'required',
    isPairs && 'key=value',
    isRepeatable && 'repeatable',
    value.leaf?.isJson && (hasSecretType(value, checkerAt(path, depth)) ? 'JSON' : `JSON: ${value.type}`),
    passThrough && PASSES[`${passThrough}`],
    local && path[depth].commands.length > 0 && 'before the command',
    needed.length > 0 && `requires ${listLabels(needed.map(labelOf), 'and')}`,
    deprecated !== undefined &&
      deprecated !== false &&
      (deprecated === true || !deprecated ? 'deprecated' : `deprecated: ${deprecated}`),
  ].filter((note) => typeof note === 'string')
}

function valueView(path: Path, depth: number, value: Value): IValueHelp {
  const { type, secret, hidden } = value
  const known = findType(value, checkerAt(path, depth))
  const profile = known && profileOf(known)
  const description = value.description || (profile?.description ?? profile?.title ?? '')
  const notes = notesOn(path, depth, value, profile)
  const choices = secret ? undefined : value.choices
  const { defaultDescription } = value
  // Help words a default only where there is one, so the description stands in for one that it may not or cannot know.
  const written = secret ? undefined : value.defaultValue
  const defaultValue = written === undefined ? defaultDescription || undefined : written
  // An argument is listed for these facts even without a description.
  const hasFacts = notes.length > 0 || choices !== undefined || defaultValue !== undefined
  const isFlagOfShape = value.leaf && (value as Option).takes === 'none'
  const isEvident =
    type === undefined ||
    choices ||
    value.leaf?.isJson ||
    isFlagOfShape ||
    (isOption(value) && value.valueName === (value.leaf ? `${type}` : type))
  return {
    description,
    type: isEvident || hasSecretType(value, checkerAt(path, depth)) ? undefined : `${type}`,
    choices,
    defaultValue,
    ...(defaultDescription && { defaultValueDescription: defaultDescription }),
    env: variablesOf(path, value, depth).join(' or ') || undefined,
    hidden,
    group: headingOf(value.group),
    notes: hasFacts ? notes : undefined,
  }
}

function builtInView(path: Path, name: BuiltInName): IOptionHelp | undefined {
  const spellings = builtInSpellings(path, name)
  if (spellings.length === 0) return undefined
  const long = spellings.findLast((spelling) => !isShort(spelling)) ?? `--${name}`
  return {
    flags: spellings.join(', '),
    short: spellings.find(isShort),
    long,
    description: builtInDescription(path, name),
  }
}

function optionView(path: Path, depth: number, option: Option): IOptionHelp {
  const { secret, preset, long } = option
  // A subcommand may have taken some of its spellings.
  const isOwn = (spelling: string): boolean => findDeclared(path, spelling)?.declared === option
  const spellings = option.spellings.filter(isOwn)
  const flags = spellings.join(', ') + valueUsage(option)
  return {
    ...valueView(path, depth, option),
    flags,
    short: spellings.find(isShort),
    long,
    preset: secret ? undefined : preset,
  }
}

function optionViews(path: Path, depth: number): IOptionHelp[] {
  const views = optionsInheritedFrom(path, depth).map((option) => optionView(path, depth, option))
  const ownsVersion = path.findLastIndex(({ version }) => version !== undefined) === depth
  const version = ownsVersion && builtInView(path, 'version')
  return version ? [...views, version] : views
}

const argumentViews = (path: Path): IArgumentHelp[] =>
  chosenOf(path).arguments.map((argument) => {
    const { name, required, variadic, passThrough } = argument
    const view = { ...valueView(path, path.length - 1, argument), name, required, variadic }
    return passThrough === '--' ? { ...view, afterDashes: true } : view
  })

function constraintViews(path: Path): string[] {
  const everything = [...treeOf(chosenOf(path))].flatMap((model) => [...model.options, ...model.arguments])
  const memberOf = (name: string): Value | undefined =>
    findMember(path, name) ?? everything.find((value) => namesOf(value).includes(name))
  return inheritedConstraints(path).flatMap(([kind, names]) => {
    const members = names.map(memberOf).filter((member) => member && !member.hidden) as Value[]
    return members.length > 1 ? describeConstraint(kind, members) : []
  })
}

function helpTextAt({ helpTexts }: CommandModel, position: HelpText['position']): string {
  const texts = helpTexts
    .filter((each) => each.position === position)
    .map(({ text }) => (typeof text === 'function' ? text() : text))
  return texts.filter((text) => typeof text === 'string' && text !== '').join('\n')
}

/** The command at `depth` of a path, as help sees it from the end of that path. */
export function viewOf(path: Path, depth = path.length - 1): ICommandHelp {
  const model = path[depth]
  const here = path.slice(0, depth + 1)
  const { name, aliases, summary, description, hidden, examples } = model
  const { defaultCommand, byName } = path[depth - 1] ?? {}
  const helpName = helpCommandOf(here)
  let commands: ICommandHelp[] | undefined
  return {
    name,
    aliases,
    summary,
    description,
    hidden,
    examples,
    group: headingOf(model.group),
    options: optionViews(path, depth),
    arguments: argumentViews(here),
    helpOption: builtInView(here, 'help'),
    helpCommand: helpName
      ? { name: helpName, description: 'display help for command', arguments: [{ name: 'command' }] }
      : undefined,
    helpConfiguration: helpConfigurationOf(here),
    isDefault: defaultCommand !== undefined && byName.get(defaultCommand) === model,
    // Getters, since a parent's help lists this command and needs none of these.
    get constraints() {
      return here.some(({ constraints }) => constraints.length > 0) ? constraintViews(here) : []
    },
    get helpText() {
      return { before: helpTextAt(model, 'before'), after: helpTextAt(model, 'after') }
    },
    get parent() {
      return depth > 0 ? viewOf(path, depth - 1) : undefined
    },
    get commands() {
      commands ??= model.commands.map((child) => viewOf([...here, child]))
      return commands
    },
  }
}

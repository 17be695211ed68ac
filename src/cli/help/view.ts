import { type Profile, profileOf, typeInWords } from '../../jstc/for-cli/internal.js'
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
import { isShort, valueUsage } from '../model/params/descriptors.js'
import { isOption, kebabCase, labelOf, type Option, type Param, tupleSizeOf } from '../model/params/param.js'
import { findType, hasSecretType } from '../model/params/param-type.js'
import { findDeclared, namesOf, optionsInheritedFrom } from '../model/scope.js'
import { variablesOf } from '../model/variables.js'
import { showValue } from './notes.js'
import type { IArgumentHelp, ICommandHelp, IHelp, IOptionHelp, IValueHelp } from './types.js'

// Turns the model into the plain data that `Help` lays out. A view depends on the whole path from the root, since a
// subcommand can hide an option or take a spelling. Where `isAligned`, it is worded for people who do not know the type language.

const headingOf = (group: string | undefined): string | undefined =>
  group && (group.endsWith(':') ? group : `${group}:`)

const PASS_THROUGH_NOTES: Record<string, string> = {
  true: 'taken as written',
  unknown: 'takes unknown options too',
  '--': 'taken as written',
}

/** What the aligned layout says in place of the standard descriptions of the built-in options. */
const ALIGNED_DESCRIPTIONS = new Map([
  ['display help for command', 'Show this help'],
  ['output the version number', 'Show the version'],
])

const capitalised = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1)

function remarksOn(
  path: Path,
  depth: number,
  param: Param,
  profile: Profile | undefined,
  showsType: boolean,
): string[] {
  const { required, count, deprecated = profile?.deprecated, passThrough, local, requires = [] } = param
  const isRepeatable = isOption(param) && (count || param.repeat || (param.variadic && param.declarative))
  const isPairs = param.repeat && !tupleSizeOf(param) && profile?.record
  const examples = (!param.secret && profile?.examples) || []
  const needed = [requires]
    .flat()
    .map((name) => findMember(path, name))
    .filter((member) => member && !member.hidden) as Param[]
  return [
    examples.length > 0 && `such as ${listLabels(examples.map(showValue), 'or')}`,
    isOption(param) && required && 'required',
    isPairs && 'key=value',
    isRepeatable && 'repeatable',
    param.leaf?.isJson && (showsType ? `JSON: ${param.type}` : 'JSON'),
    passThrough && PASS_THROUGH_NOTES[`${passThrough}`],
    local && path[depth].commands.length > 0 && 'before the command',
    needed.length > 0 && `requires ${listLabels(needed.map(labelOf), 'and')}`,
    deprecated !== undefined &&
      deprecated !== false &&
      (deprecated === true || !deprecated ? 'deprecated' : `deprecated: ${deprecated}`),
  ].filter((note) => typeof note === 'string')
}

function paramView(path: Path, depth: number, param: Param, isAligned: boolean): IValueHelp {
  const { type, secret, hidden } = param
  const checkedType = findType(param, checkerAt(path, depth))
  const profile = checkedType && profileOf(checkedType)
  const description = param.description || (profile?.description ?? profile?.title ?? '')
  const isTypeSecret = hasSecretType(param, checkerAt(path, depth))
  const notes = remarksOn(path, depth, param, profile, !isAligned && !isTypeSecret)
  const { takes, count, valueName } = param as Option
  const isFlag = takes === 'none'
  const literals = isAligned && !isFlag && profile?.onlyLiterals ? [...new Set(profile.literals)] : undefined
  const choices = secret ? undefined : (param.choices ?? literals)
  const { defaultDescription } = param
  // Help mentions a default only if `defaultValue` is set, so the description stands in for a secret or computed one.
  const shownDefault = secret ? undefined : param.defaultValue
  const defaultValue = shownDefault === undefined ? defaultDescription || undefined : shownDefault
  // An argument is listed for these even without a description.
  const hasMoreToSay = notes.length > 0 || choices !== undefined || defaultValue !== undefined
  const isTypeEvident =
    type === undefined ||
    choices ||
    param.leaf?.isJson ||
    (isFlag && (param.leaf || (isAligned && !count))) ||
    valueName === (param.leaf ? `${type}` : type)
  const typeText = (): string | undefined => (isAligned ? checkedType && typeInWords(checkedType) : `${type}`)
  const isAddedByProgram = param.global && !param.declarative
  return {
    description: isAligned && isAddedByProgram ? capitalised(description) : description,
    type: isTypeEvident || isTypeSecret ? undefined : typeText(),
    choices,
    defaultValue,
    ...(defaultDescription && { defaultValueDescription: defaultDescription }),
    env: variablesOf(path, param, depth).join(' or ') || undefined,
    hidden,
    group: headingOf(param.group),
    notes: hasMoreToSay ? notes : undefined,
  }
}

function builtInView(path: Path, name: BuiltInName, isAligned: boolean): IOptionHelp | undefined {
  const spellings = builtInSpellings(path, name)
  if (spellings.length === 0) return undefined
  const long = spellings.findLast((spelling) => !isShort(spelling)) ?? `--${name}`
  const description = builtInDescription(path, name)
  return {
    flags: spellings.join(', '),
    short: spellings.find(isShort),
    long,
    description: (isAligned && ALIGNED_DESCRIPTIONS.get(description)) || description,
  }
}

/** The placeholders of a shape's leaf, which its type gave it, in plain words: `<date>` for `<Date>`. */
const plainPlaceholders = (option: Option): string =>
  valueUsage(option).replace(/\w+/g, (name) => (name === 'pair' ? 'k=v' : kebabCase(name)))

function optionView(path: Path, depth: number, option: Option, isAligned: boolean): IOptionHelp {
  const { secret, preset, long } = option
  // A subcommand may have taken some of its spellings.
  const isOwn = (spelling: string): boolean => findDeclared(path, spelling)?.declared === option
  const spellings = option.spellings.filter(isOwn)
  const flags = spellings.join(', ') + (isAligned && option.leaf ? plainPlaceholders(option) : valueUsage(option))
  return {
    ...paramView(path, depth, option, isAligned),
    flags,
    short: spellings.find(isShort),
    long,
    preset: secret ? undefined : preset,
  }
}

function optionViews(path: Path, depth: number, isAligned: boolean): IOptionHelp[] {
  const views = optionsInheritedFrom(path, depth).map((option) => optionView(path, depth, option, isAligned))
  const ownsVersion = path.findLastIndex(({ version }) => version !== undefined) === depth
  const version = ownsVersion && builtInView(path, 'version', isAligned)
  return version ? [...views, version] : views
}

const argumentViews = (path: Path, isAligned: boolean): IArgumentHelp[] =>
  chosenOf(path).arguments.map((argument) => {
    const { name, required, variadic, passThrough } = argument
    const view = { ...paramView(path, path.length - 1, argument, isAligned), name, required, variadic }
    return passThrough === '--' ? { ...view, afterDashes: true } : view
  })

function constraintViews(path: Path): string[] {
  const everything = [...treeOf(chosenOf(path))].flatMap((model) => [...model.options, ...model.arguments])
  const memberOf = (name: string): Param | undefined =>
    findMember(path, name) ?? everything.find((param) => namesOf(param).includes(name))
  return inheritedConstraints(path).flatMap(([kind, names]) => {
    const members = names.map(memberOf).filter((member) => member && !member.hidden) as Param[]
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
function commandView(path: Path, depth: number, isAligned: boolean): ICommandHelp {
  const model = path[depth]
  const here = path.slice(0, depth + 1)
  const { name, aliases, summary, description, hidden, examples } = model
  const { defaultCommand, byName } = path[depth - 1] ?? {}
  const helpName = helpCommandOf(here)
  const childView = (child: CommandModel): ICommandHelp => commandView([...here, child], depth + 1, isAligned)
  const completion = isAligned && !model.byName.has('completion') ? model.completion : undefined
  const hasCommands = model.commands.length > 0
  const listed = completion && hasCommands ? [...model.commands, completion] : model.commands
  // Like the help command, a lone `completion` is listed without making the usage line ask for a command.
  const loneCompletion = completion && !hasCommands ? childView(completion) : undefined
  const aboutHelp = isAligned ? 'Show the help of a command' : 'display help for command'
  let commands: ICommandHelp[] | undefined
  return {
    name,
    aliases,
    summary,
    description: isAligned && model.behaviour.builtIn ? capitalised(description) : description,
    hidden,
    examples,
    group: headingOf(model.group),
    options: optionViews(path, depth, isAligned),
    arguments: argumentViews(here, isAligned),
    helpOption: builtInView(here, 'help', isAligned),
    helpCommand: helpName
      ? { name: helpName, description: aboutHelp, arguments: [{ name: 'command' }] }
      : loneCompletion,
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
      return depth > 0 ? commandView(path, depth - 1, isAligned) : undefined
    },
    get commands() {
      commands ??= listed.map(childView)
      return commands
    },
  }
}

/** The last command of a path, as help sees it. `layout` is that of the `Help` in use, which a configuration overrules. */
export const viewOf = (path: Path, layout?: IHelp['layout']): ICommandHelp =>
  commandView(path, path.length - 1, (helpConfigurationOf(path).layout ?? layout) === 'aligned')

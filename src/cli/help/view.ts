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
import { findBinding, findDeclared, namesOf, optionsInheritedFrom } from '../model/scope.js'
import { alignedSpelling, withAlignedLabel } from '../model/shown-spelling.js'
import { standsForNegation, variablesOf } from '../model/variables.js'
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

/** Those of `params` that help may mention, each under the label that it shows. */
function mentioned(path: Path, params: readonly (Param | undefined)[], isAligned: boolean): Param[] {
  return params.flatMap((param) => (!param || param.hidden ? [] : isAligned ? withAlignedLabel(path, param) : param))
}

function remarksOn(
  path: Path,
  depth: number,
  param: Param,
  profile: Profile | undefined,
  isAligned: boolean,
  isTypeSecret: boolean,
): string[] {
  const { required, count, deprecated = profile?.deprecated, passThrough, local, requires = [] } = param
  const isRepeatable = isOption(param) && (count || param.repeat || (param.variadic && param.declarative))
  const isPairs = param.repeat && !tupleSizeOf(param) && profile?.record
  const examples = (!param.secret && profile?.examples) || []
  const needed = mentioned(
    path,
    [requires].flat().map((name) => findMember(path, name)),
    isAligned,
  )
  return [
    examples.length > 0 && `such as ${listLabels(examples.map(showValue), 'or')}`,
    isOption(param) && required && 'required',
    isPairs && 'key=value',
    isRepeatable && 'repeatable',
    param.leaf?.isJson && (isAligned || isTypeSecret || !param.type ? 'JSON' : `JSON: ${param.type}`),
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
  const notes = remarksOn(path, depth, param, profile, isAligned, isTypeSecret)
  const { takes, count, valueName, negate } = param as Option
  const isFlag = takes === 'none'
  const literals = isAligned && !isFlag && profile?.onlyLiterals ? [...new Set(profile.literals)] : undefined
  const choices = secret ? undefined : (param.choices ?? literals)
  const { defaultDescription } = param
  // Help mentions a default only if `defaultValue` is set, so the description stands in for a secret or computed one.
  const shownDefault = secret ? undefined : param.defaultValue
  const defaultValue = shownDefault === undefined ? defaultDescription || undefined : shownDefault
  // An argument is listed for these even without a description.
  const hasMoreToSay = notes.length > 0 || choices !== undefined || defaultValue !== undefined
  // A handler's name may be the placeholder, but its description says more.
  const mayBeDescribed = isAligned && profile?.domains.has(undefined)
  const isTypeEvident =
    type === undefined ||
    choices ||
    param.leaf?.isJson ||
    (isFlag && (param.leaf || (isAligned && !count))) ||
    (!mayBeDescribed && valueName === (param.leaf ? `${type}` : type))
  const typeText = (): string | undefined => (isAligned ? checkedType && typeInWords(checkedType) : `${type}`)
  // The value that does what `--no-cache` does: `X_CACHE=0`, but `NO_CACHE=1`.
  const withValue = (name: string): string =>
    isAligned && negate ? `${name}=${standsForNegation(param as Option, name) ? 1 : 0}` : name
  const isAddedByProgram = (param.global && !param.declarative) || path[depth].behaviour.builtIn
  return {
    description: isAligned && isAddedByProgram ? capitalised(description) : description,
    type: isTypeEvident || isTypeSecret ? undefined : typeText(),
    choices,
    defaultValue,
    ...(defaultDescription && { defaultValueDescription: defaultDescription }),
    env: variablesOf(path, param, depth).map(withValue).join(' or ') || undefined,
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

/** Writes an option's term for the aligned layout: `--[no-]dry-run` for a `dryRun` that is on by default, `<date>` for `<Date>`. */
function alignedFlags(path: Path, option: Option, spellings: readonly string[]): string {
  const { long, takes, negate, defaultValue, leaf, valueName, type } = option
  const shown = spellings.map((declared) => {
    const spelling = alignedSpelling(path, option, declared)
    const name = spelling.slice(2)
    const isOnByDefault = declared === long && takes === 'none' && !negate && defaultValue === true
    return isOnByDefault && findBinding(path, `--no-${name}`)?.declared === option ? `--[no-]${name}` : spelling
  })
  // A leaf is named after its type, unless it was given a placeholder.
  const isNamedByType = leaf && (valueName === `${type}` || (valueName === 'pair' && option.repeat))
  const placeholder = valueName === 'pair' ? 'k=v' : kebabCase(`${valueName}`)
  return shown.join(', ') + valueUsage(isNamedByType ? { ...option, valueName: placeholder } : option)
}

function optionView(path: Path, depth: number, option: Option, isAligned: boolean): IOptionHelp {
  const { secret, preset, long } = option
  // A subcommand may have taken some of its spellings.
  const isOwn = (spelling: string): boolean => findDeclared(path, spelling)?.declared === option
  const spellings = option.spellings.filter(isOwn)
  const flags = isAligned ? alignedFlags(path, option, spellings) : spellings.join(', ') + valueUsage(option)
  return {
    ...paramView(path, depth, option, isAligned),
    flags,
    short: spellings.find(isShort),
    long,
    preset: secret ? undefined : preset,
  }
}

/** Whether `--json` can give a result for the last command of `path`, or for one below it. */
function mayGiveResult(path: Path): boolean {
  const showsSettings = path[0].options.some(({ builtIn, key }) => builtIn && key !== 'json')
  return showsSettings || [...treeOf(chosenOf(path))].some(({ behaviour, load }) => behaviour.output || load)
}

function optionViews(path: Path, depth: number, isAligned: boolean): IOptionHelp[] {
  const views = optionsInheritedFrom(path, depth)
    .filter(({ builtIn, key }) => !(isAligned && builtIn && key === 'json') || mayGiveResult(path))
    .map((option) => optionView(path, depth, option, isAligned))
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

function constraintViews(path: Path, isAligned: boolean): string[] {
  const everything = [...treeOf(chosenOf(path))].flatMap((model) => [...model.options, ...model.arguments])
  const memberOf = (name: string): Param | undefined =>
    findMember(path, name) ?? everything.find((param) => namesOf(param).includes(name))
  return inheritedConstraints(path).flatMap(([kind, names]) => {
    const members = mentioned(path, names.map(memberOf), isAligned)
    return members.length > 1 ? describeConstraint(kind, members) : []
  })
}

function helpTextAt({ helpTexts }: CommandModel, position: HelpText['position']): string {
  const texts = helpTexts
    .filter((each) => each.position === position)
    .map(({ text }) => (typeof text === 'function' ? text() : text))
  return texts.filter((text) => typeof text === 'string' && text !== '').join('\n')
}

/** How to load the script of the built-in `completion` command, in each shell. */
function completionExamples(program: string): ICommandHelp['examples'] {
  const print = `${program} completion`
  return [
    [`source <(${print} bash)`, '~/.bashrc'],
    [`source <(${print} zsh)`, '~/.zshrc, after compinit'],
    [`${print} fish | source`, '~/.config/fish/config.fish'],
    [`${print} powershell | Out-String | Invoke-Expression`, '$PROFILE'],
  ].map(([line, file]) => ({ line, description: `Add this line to ${file}` }))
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
    examples: isAligned && model.behaviour.builtIn ? completionExamples(path[0].name) : examples,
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
      return here.some(({ constraints }) => constraints.length > 0) ? constraintViews(here, isAligned) : []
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

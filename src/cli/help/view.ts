import { type CommandModel, helpConfigurationOf, type Path } from '../model/command.js'
import { builtInSpellings, hasHelpCommand, repeatsAncestor } from '../model/spellings.js'
import { isOption, type Value } from '../values/value.js'
import type { IArgumentHelp, ICommandHelp, IOptionHelp, IValueHelp } from './types.js'

const HELP = 'display help for command'

const headingOf = (group: string | undefined): string | undefined =>
  group && (group.endsWith(':') ? group : `${group}:`)

function valueView(value: Value): IValueHelp {
  const { description, type, secret, deprecated, env, hidden } = value
  const notes = [
    isOption(value) && value.required && 'required',
    (value.count || (isOption(value) && value.variadic && value.declarative)) && 'repeatable',
    deprecated && (deprecated === true ? 'deprecated' : `deprecated: ${deprecated}`),
  ].filter((note) => typeof note === 'string')
  const choices = secret ? undefined : value.choices
  const defaultValue = secret ? undefined : value.defaultValue
  // An argument is listed for these facts even without a description.
  const hasFacts = notes.length > 0 || choices !== undefined || defaultValue !== undefined
  const isEvident = type === undefined || choices || (isOption(value) && value.valueName === type)
  const shownType = isEvident ? undefined : `${type}`
  return {
    description,
    type: shownType,
    choices,
    defaultValue,
    env,
    hidden,
    group: headingOf(value.group),
    notes: hasFacts ? notes : undefined,
  }
}

function builtIn(path: Path, name: 'help' | 'version', description: string): IOptionHelp | undefined {
  const spellings = builtInSpellings(path, name)
  const short = spellings.find((spelling) => spelling[1] !== '-')
  return spellings.length > 0 ? { flags: spellings.join(', '), short, long: `--${name}`, description } : undefined
}

function optionViews(path: Path, depth: number): IOptionHelp[] {
  const views = path[depth].options
    .filter((option) => !repeatsAncestor(path, depth, option))
    .map((option): IOptionHelp => {
      const { flags, short, long, secret, preset } = option
      return { ...valueView(option), flags, short, long, preset: secret ? undefined : preset }
    })
  const ownsVersion = path.findLastIndex(({ version }) => version !== undefined) === depth
  const version = ownsVersion && builtIn(path, 'version', 'output the version number')
  return version ? [...views, version] : views
}

const argumentViews = (model: CommandModel): IArgumentHelp[] =>
  model.arguments.map((argument) => {
    const { name, required, variadic } = argument
    return { ...valueView(argument), name, required, variadic }
  })

/** The command at `depth` of a path, as help sees it from the end of that path. */
export function viewOf(path: Path, depth = path.length - 1): ICommandHelp {
  const model = path[depth]
  const here = path.slice(0, depth + 1)
  const { name, aliases, summary, description, hidden, examples } = model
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
    arguments: argumentViews(model),
    helpOption: builtIn(here, 'help', HELP),
    helpCommand: hasHelpCommand(model)
      ? { name: 'help', description: HELP, arguments: [{ name: 'command' }] }
      : undefined,
    helpConfiguration: helpConfigurationOf(here),
    get parent() {
      return depth > 0 ? viewOf(path, depth - 1) : undefined
    },
    get commands() {
      commands ??= model.commands.map((child) => viewOf([...here, child]))
      return commands
    },
  }
}

import { quote } from '../../../common/quote.js'
import { assertArgument, refuse, withErrorPrefix } from '../../errors/misuse.js'
import type { ProcessLike } from '../../host/process.js'
import { nameAfterScript } from '../../host/program-name.js'
import { setBuiltIns } from '../../model/built-ins.js'
import {
  assertCommand,
  type CommandModel,
  checkerAt,
  fullNameOf,
  helpConfigurationOf,
  modelOf,
  pathTo,
  readsConfig,
  treeOf,
  versionOf,
} from '../../model/command.js'
import { inheritedConstraints } from '../../model/constraints.js'
import { addOption, bindOption } from '../../model/options.js'
import { createOption } from '../../model/params/descriptors.js'
import type { Option } from '../../model/params/param.js'
import { readOptionUsage } from '../../model/params/usage.js'
import { writableOptions } from '../../model/scope.js'
import { addChild, addChildren, defaultCommandOf, draftOf, setDefaultCommand } from '../../model/tree.js'
import { assertVariablesDiffer } from '../../model/variables.js'
import type { Scan } from '../../parse/scan/scan.js'
import { addBuilders } from '../builders/spec.js'
import { Command } from '../fluent/command.js'
import type { ProgramSettings } from './settings.js'

/** Whether `option` is the one that `config.option` names. */
export const isConfigOption = (option: Option, name: string): boolean =>
  option.takes !== 'none' && (option.key === name || option.name === name || option.spellings.includes(name))

/** The built-in `completion` command. The runner answers it; this is for its help and its argument. */
export function completionCommand(): CommandModel {
  const command = new Command('completion')
    .setDescription('print a completion script for your shell')
    .addArgument('<shell>', 'the shell to complete in', { choices: ['bash', 'zsh', 'fish', 'powershell'] })
  return Object.assign(modelOf(command), { behaviour: { builtIn: true } })
}

function addCompletion(root: CommandModel): void {
  // A first subcommand would change what the program's first word means.
  if (root.commands.length === 0) root.completion = completionCommand()
  else addChild(root, completionCommand())
}

function addConfigOption(root: CommandModel, name: string): void {
  const declared = [...treeOf(root)].flatMap(({ options }) => options.filter((option) => isConfigOption(option, name)))
  if (declared.some(({ defaultFrom }) => defaultFrom))
    refuse('config.option is read first, so it cannot have defaultFrom.')
  if (declared.length > 0) return
  const syntax = readOptionUsage(`${name[0] === '-' ? '' : '--'}${name} <file>`)
  addOption(root, createOption(syntax, 'read settings from this file', { complete: 'file', global: true }))
}

function addJsonFlag(root: CommandModel): void {
  const owner = [...treeOf(root)].find(({ bySpelling }) => bySpelling.has('--json'))
  if (owner) refuse(`json adds --json to every command, but ${quote(owner.name)} has one of its own.`)
  addOption(root, createOption(readOptionUsage('--json'), 'print the result as JSON', { global: true, builtIn: true }))
}

const SHOW_SETTINGS = 'show-settings'

function addSettingsFlag(root: CommandModel, usage: string): void {
  const syntax = withErrorPrefix('showSettings', () => readOptionUsage(usage))
  if (syntax.takes !== 'none' || syntax.negate) refuse(`showSettings is a flag, which ${quote(usage)} is not.`)
  const traits = { key: SHOW_SETTINGS, global: true, builtIn: true }
  addOption(root, createOption(syntax, 'show each setting and where it came from', traits))
}

/** Whether a line has the flag that `showSettings` adds. */
export const asksForSettings = ({ path, given }: Scan): boolean =>
  path[0].options.some((option) => option.builtIn && option.key === SHOW_SETTINGS && given.get(option))

function setEnvPrefix(root: CommandModel, envPrefix: string): void {
  if (!/^[^\0=]+$/.test(envPrefix)) refuse(`envPrefix: ${quote(envPrefix)} cannot start the name of a variable.`)
  root.envPrefix = envPrefix
  assertVariablesDiffer(root)
}

// A subcommand that is run as a program keeps its full name and all that it inherits, which its types count on.
function standingAlone(model: CommandModel): CommandModel {
  const root = Object.assign(draftOf(model), { parent: undefined, closed: false })
  if (!model.parent) return root
  const path = pathTo(model)
  Object.assign(root, { name: fullNameOf(path), version: versionOf(path), checker: checkerAt(path) })
  root.helpConfiguration = helpConfigurationOf(path)
  root.middleware = path.flatMap(({ middleware }) => middleware)
  root.builtIns = Object.assign({}, ...path.map(({ builtIns }) => builtIns))
  root.config = readsConfig(path)
  root.constraints = inheritedConstraints(path)
  for (const option of writableOptions(path)) if (!root.options.includes(option)) bindOption(root, option)
  // What it inherits was defined first, so its own defaults may be computed from that.
  root.params = [...root.params.slice(model.params.length), ...model.params]
  return root
}

/**
 * The root of a program: a draft of the one command given, or a new command above several, with the settings applied.
 * The commands given are not changed, so they can run again or in another program.
 */
export function programRoot(
  commands: Command | readonly Command[],
  settings: ProgramSettings,
  process: ProcessLike,
): CommandModel {
  assertArgument('commands', commands, 'object')
  let root: CommandModel
  if (Array.isArray(commands)) {
    root = modelOf(new Command('program'))
    nameAfterScript(root, process.argv[1])
    addChildren(root, commands)
  } else root = standingAlone(assertCommand('commands', commands))
  const { name, description, version, globals, config, completion, showSettings } = settings
  const { defaultCommand, builtIns, envPrefix } = settings
  if (name !== undefined) root.name = name
  root.description = description ?? root.description
  root.helpConfiguration = { ...root.helpConfiguration, ...settings.helpConfiguration }
  if (version !== undefined) root.version = typeof version === 'string' ? version : ''
  if (globals) addBuilders('globals', root, globals, true)
  if (config?.option) addConfigOption(root, config.option)
  if (settings.json) addJsonFlag(root)
  if (showSettings) addSettingsFlag(root, showSettings === true ? `--${SHOW_SETTINGS}` : showSettings)
  if (completion && !root.byName.has('completion')) addCompletion(root)
  // These need the root to have all its options and subcommands.
  if (defaultCommand !== undefined) setDefaultCommand(root, defaultCommand)
  if (!root.load) defaultCommandOf(root)
  if (builtIns) setBuiltIns(root, builtIns)
  if (envPrefix !== undefined) setEnvPrefix(root, envPrefix)
  return root
}

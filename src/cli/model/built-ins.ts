import { quote } from '../../common/quote.js'
import { assertSettings, refuse, withErrorPrefix } from '../errors/misuse.js'
import {
  type BuiltInOption,
  type BuiltIns,
  type CommandModel,
  chosenOf,
  fullNameOf,
  type Path,
  versionOf,
} from './command.js'
import { isLong } from './params/descriptors.js'
import { readOptionUsage } from './params/usage.js'
import { findDeclared } from './scope.js'
import { assertName, assertOpen } from './tree.js'

// The options and the command that need no declaring, as the commands on a path have changed them.

export type BuiltInName = 'help' | 'version'

const STANDARD = {
  help: { flags: '-h, --help', description: 'display help for command' },
  version: { flags: '-v, --version', description: 'output the version number' },
}

const fieldsOf = (option: BuiltInOption | undefined): { flags?: string | false; description?: string } =>
  typeof option === 'object' ? option : { flags: option }

/** A built-in option on a path. `setAt` is the depth of the command that spelled it, or -1. */
function builtInOf(
  path: readonly Pick<CommandModel, 'builtIns'>[],
  name: BuiltInName,
): { spellings: readonly string[]; description: string; setAt: number } {
  let { flags, description }: { flags: string | false; description: string } = STANDARD[name]
  let setAt = -1
  path.forEach(({ builtIns }, depth) => {
    const changed = fieldsOf(builtIns?.[name])
    if (changed.flags !== undefined) setAt = depth
    flags = changed.flags ?? flags
    description = changed.description ?? description
  })
  return { spellings: (flags || '').split(/[ ,|]+/).filter(Boolean), description, setAt }
}

/** The spellings of a built-in option that neither a declared option nor the other built-in has taken. */
export function builtInSpellings(path: Path, name: BuiltInName): string[] {
  const hasVersion = versionOf(path) !== undefined
  if (name === 'version' && !hasVersion) return []
  const own = builtInOf(path, name)
  const other = builtInOf(path, name === 'help' ? 'version' : 'help')
  const taken = hasVersion && other.setAt > own.setAt ? other.spellings : []
  return own.spellings.filter((spelling) => !findDeclared(path, spelling) && !taken.includes(spelling))
}

export const builtInDescription = (path: Path, name: BuiltInName): string => builtInOf(path, name).description

/** What a spelling asks for, if it is a built-in option's. */
export function findBuiltIn(path: Path, spelling: string): BuiltInName | undefined {
  if (builtInSpellings(path, 'help').includes(spelling)) return 'help'
  return builtInSpellings(path, 'version').includes(spelling) ? 'version' : undefined
}

/** The name of the built-in help command below the last command of the path, if it has one. */
export function helpCommandOf(path: Path): string | undefined {
  const { commands, byName } = chosenOf(path)
  const name = path.findLast(({ builtIns }) => builtIns?.helpCommand !== undefined)?.builtIns?.helpCommand ?? 'help'
  return name && commands.length > 0 && !byName.has(name) ? name : undefined
}

/** The command line that prints the help of the last command of the path, if any does. */
export function helpHint(path: Path): string | undefined {
  const spellings = builtInSpellings(path, 'help')
  const flag = spellings.findLast(isLong) ?? spellings.at(-1)
  if (flag) return `${fullNameOf(path)} ${flag}`
  const own = helpCommandOf(path)
  if (own) return `${fullNameOf(path)} ${own}`
  const above = path.slice(0, -1)
  const parents = above.length > 0 && helpCommandOf(above)
  return parents ? `${fullNameOf(above)} ${parents} ${chosenOf(path).name}` : undefined
}

function checkedOption(name: BuiltInName, option: BuiltInOption): BuiltInOption {
  if (typeof option === 'object') assertSettings(`builtIns.${name}`, option, { flags: 'string', description: 'string' })
  const { flags } = fieldsOf(option)
  if (typeof flags === 'string' && withErrorPrefix(`builtIns.${name}`, () => readOptionUsage(flags)).takes !== 'none') {
    refuse(`builtIns.${name} is a flag, so ${quote(flags)} cannot have a value.`)
  }
  return typeof option === 'object' ? { ...option } : option
}

/** Adds to the changes that `model` makes to what is built in. */
export function setBuiltIns(model: CommandModel, changes: BuiltIns): void {
  const option = 'string|false|Record'
  assertSettings('builtIns', changes, { help: option, version: option, helpCommand: 'string|false' })
  const { help, version, helpCommand } = changes
  const builtIns = { ...model.builtIns }
  if (help !== undefined) builtIns.help = checkedOption('help', help)
  if (version !== undefined) builtIns.version = checkedOption('version', version)
  if (typeof helpCommand === 'string') withErrorPrefix('builtIns.helpCommand', () => assertName(helpCommand))
  if (helpCommand !== undefined) builtIns.helpCommand = helpCommand
  // An inherited spelling yields to one that is written here, but two written together cannot both hold.
  const path = [{ builtIns }]
  const taken = builtInOf(path, 'help').spellings
  const shared =
    fieldsOf(builtIns.version).flags &&
    fieldsOf(builtIns.help).flags &&
    builtInOf(path, 'version').spellings.find((each) => taken.includes(each))
  if (shared) refuse(`${shared} cannot ask for both help and the version.`)
  assertOpen(model).builtIns = builtIns
}

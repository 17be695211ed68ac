import type { Option } from '../values/value.js'
import { type Binding, type CommandModel, type Path, versionOf } from './command.js'

// What a word of the command line means on a path of commands.

/** Whether an option of the command at `depth` is only a repeat of one above it, as when both use one option set. */
export const repeatsAncestor = (path: Path, depth: number, option: Option): boolean =>
  !!option.declarative && path.some((above, index) => index < depth && above.byKey.get(option.key) === option)

/** What a declared spelling means on this path. */
export function findDeclared(path: Path, spelling: string): Binding | undefined {
  let implicit: Binding | undefined
  for (let depth = path.length - 1; depth >= 0; depth--) {
    const binding = path[depth].bySpelling.get(spelling)
    if (binding && !binding.implicit) return binding
    implicit ??= binding
  }
  return implicit
}

/** What a spelling means on this path, `--no-name` for any flag included. */
export function findBinding(path: Path, spelling: string): Binding | undefined {
  const declared = findDeclared(path, spelling)
  if (declared || !spelling.startsWith('--no-')) return declared
  const name = spelling.slice(5)
  const positive = findDeclared(path, `--${name}`) ?? findDeclared(path, `-${name}`)
  return positive?.option.takes === 'none' && !positive.negates ? { ...positive, negates: true } : undefined
}

/** The spellings of a built-in option that no declared option has taken. */
export function builtInSpellings(path: Path, name: 'help' | 'version'): string[] {
  if (name === 'version' && versionOf(path) === undefined) return []
  return [`-${name[0]}`, `--${name}`].filter((spelling) => !findDeclared(path, spelling))
}

export const hasHelpCommand = (model: CommandModel): boolean => model.commands.length > 0 && !model.byName.has('help')

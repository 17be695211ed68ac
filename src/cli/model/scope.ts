import type { Binding, CommandModel, Path } from './command.js'
import { accumulates, hasLostDefault, isOption, kebabCase, labelOf, type Option, type Param } from './params/param.js'

// Which options apply on a path of commands, and what a spelling means there.

/** Whether a subcommand's option takes the place of an option above it, by having its key or its main spelling. */
function takesOver(model: CommandModel, option: Option): boolean {
  const binding = model.bySpelling.get(labelOf(option))
  const rival = model.byKey.get(option.key) ?? (binding?.implicit ? undefined : binding?.option)
  return rival !== undefined && rival !== option
}

function isHidden(path: Path, depth: number, option: Option): boolean {
  if (option.global || option.local) return false
  for (let below = depth + 1; below < path.length; below++) if (takesOver(path[below], option)) return true
  return false
}

/** Whether another command on the path stands for this very option, as when both use one set of builders. */
function isShared(path: Path, depth: number, option: Option): boolean {
  if (option.local) return path.some((below, index) => index > depth && below.byKey.get(option.key) === option)
  for (let above = depth - 1; above >= 0 && !takesOver(path[above], option); above--) {
    if (path[above].byKey.get(option.key) === option) return true
  }
  return false
}

/** Whether an option of the command at `depth` has a value when the end of the path is chosen. Each counts once. */
export const isInScope = (path: Path, depth: number, option: Option): boolean =>
  !isHidden(path, depth, option) && !(option.declarative && isShared(path, depth, option))

/** As `isInScope`, and it can also be written after the name of the last command. */
export const isInherited = (path: Path, depth: number, option: Option): boolean =>
  (!option.local || depth === path.length - 1) && isInScope(path, depth, option)

/** The options that have a value on this path, the outermost first. */
export const optionsInScope = (path: Path): Option[] =>
  path.flatMap(({ options }, depth) => options.filter((option) => isInScope(path, depth, option)))

/** The options of the command at `depth` that can be written after the name of the last command. */
export const optionsInheritedFrom = (path: Path, depth: number): Option[] =>
  path[depth].options.filter((option) => isInherited(path, depth, option))

/** The options that can be written after the name of the last command, the outermost first. */
export const writableOptions = (path: Path): Option[] => path.flatMap((_, depth) => optionsInheritedFrom(path, depth))

/**
 * What a declared spelling means on this path. `namedDepth` is the depth of the command that the line named last:
 * any below it are default commands, and its local options win over theirs.
 */
export function findDeclared(path: Path, spelling: string, namedDepth = path.length - 1): Binding | undefined {
  let found: Binding | undefined
  for (let depth = path.length - 1; depth >= 0; depth--) {
    const binding = path[depth].bySpelling.get(spelling)
    if (!binding) continue
    const isLocal = binding.option.local || binding.declared.local
    if (isLocal ? depth < namedDepth : isHidden(path, depth, binding.option)) continue
    if (!found || (!binding.implicit && (found.implicit || isLocal))) found = binding
    if (!found.implicit && depth <= namedDepth) break
  }
  return found
}

/** What `--no-name` means, if `name` is that of an option which `accepts`. */
function findNegation(
  path: Path,
  spelling: string,
  namedDepth: number | undefined,
  accepts: (option: Option) => boolean,
): Binding | undefined {
  if (!spelling.startsWith('--no-')) return undefined
  const name = spelling.slice(5)
  const positive = findDeclared(path, `--${name}`, namedDepth) ?? findDeclared(path, `-${name}`, namedDepth)
  return positive && !positive.negates && accepts(positive.option) ? { ...positive, negates: true } : undefined
}

function isFlag({ takes }: Option): boolean {
  return takes === 'none'
}

/** Whether it is a list, or a record of pairs, that has a default, so that only `--no-name` can leave it empty. */
export function canBeEmptied(option: Option): boolean {
  const { defaultValue, defaultFrom, shape } = option
  if (!accumulates(option)) return false
  return defaultValue !== undefined || !!defaultFrom || hasLostDefault(option) || !!shape?.computesDefaultOf(option)
}

/** As `findDeclared`, with `--no-name` for any flag. */
export function findBinding(path: Path, spelling: string, namedDepth?: number): Binding | undefined {
  return findDeclared(path, spelling, namedDepth) ?? findNegation(path, spelling, namedDepth, isFlag)
}

/** What `--no-name` means for a list that `canBeEmptied`. It counts only where that spelling has no other use. */
export function findEmptying(path: Path, spelling: string, namedDepth?: number): Binding | undefined {
  return findNegation(path, spelling, namedDepth, canBeEmptied)
}

/** Each way for `conflicts`, `implies`, `requires` and constraints to refer to an option or argument. */
export function namesOf(param: Param): string[] {
  if (!isOption(param)) return [param.key, param.name]
  const bare = param.spellings.map((spelling) => spelling.replace(/^--?/, ''))
  return [param.key, param.name, ...param.spellings, ...bare, ...(param.declarative ? bare.map(kebabCase) : [])]
}

/** Whether a config file may set a param of `path`. Of `--x` and `--no-x`, either may forbid that for both. */
export function isConfigurable(path: Path, param: Param): boolean {
  const forbidsAsTwin = ({ negations, byKey }: CommandModel): boolean =>
    byKey.get(param.key) === param && negations.some(({ key, config }) => key === param.key && config === false)
  return param.config !== false && !path.some(forbidsAsTwin)
}

/** The options and arguments that a config file's section for the last command of `path` may set. Of `--x` and `--no-x`, that is `--x`. */
export function paramsOfSection(path: Path): Param[] {
  const ownOf = ({ negations }: CommandModel, depth: number): Param[] =>
    optionsInheritedFrom(path, depth).filter((option) => !option.builtIn && !negations.includes(option))
  return [...path[path.length - 1].arguments, ...path.flatMap(ownOf)]
}

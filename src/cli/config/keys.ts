import { type CommandModel, chosenOf, type Path } from '../model/command.js'
import { optionsInheritedFrom } from '../model/scope.js'
import type { Value } from '../values/value.js'

/** The options and arguments that the section of the last command of `path` may set. Of `--x` and `--no-x`, that is `--x`. */
export function valuesOfSection(path: Path): Value[] {
  const ownOf = ({ negations }: CommandModel, depth: number): Value[] =>
    optionsInheritedFrom(path, depth).filter((option) => !negations.includes(option))
  return [...chosenOf(path).arguments, ...path.flatMap(ownOf)]
}

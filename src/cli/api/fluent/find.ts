import { assertArgument } from '../../errors/misuse.js'
import { type CommandModel, pathTo } from '../../model/command.js'
import type { Option } from '../../model/params/param.js'
import { namesOf, optionsInheritedFrom } from '../../model/scope.js'

// What the finders of `Command` look up.

/** A command's own option, by a spelling with or without its dashes, or by its key. */
export function findOwnOption({ options }: CommandModel, name: string): Option | undefined {
  assertArgument('name', name, 'string')
  const spellings = name[0] === '-' ? [name] : [`-${name}`, `--${name}`]
  const isSpelled = (option: Option): boolean => option.spellings.some((spelling) => spellings.includes(spelling))
  const isNamed = (option: Option): boolean => namesOf(option).includes(name.replace(/^--?/, ''))
  return options.find(isSpelled) ?? options.find(isNamed)
}

/** The options that can be written after a command's name, its own first and then those of each command above. */
export function optionsUpwards(model: CommandModel): Option[] {
  const path = pathTo(model)
  return path
    .map((_, depth) => optionsInheritedFrom(path, depth))
    .reverse()
    .flat()
}

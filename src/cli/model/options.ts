import { quote } from '../../common/quote.js'
import { refuse } from '../errors/misuse.js'
import { kebabCase, type Option } from '../values/value.js'
import { type CommandModel, treeOf } from './command.js'

// The rules for options. Each function checks everything first, so a refusal changes nothing.

export function assertNoClash(option: Option, other: CommandModel, isOwner: boolean): void {
  const clash = (what: string, rival: Option): never =>
    refuse(`${what} of ${quote(option.flags)} is already used by ${quote(rival.flags)} of ${quote(other.name)}.`)
  const namesake = other.byKey.get(option.key)
  if (namesake === option && !isOwner) return
  for (const spelling of option.spellings) {
    const binding = other.bySpelling.get(spelling)
    if (binding && !binding.implicit) clash(spelling, binding.option)
  }
  const isOpposite = isOwner && namesake?.negate !== option.negate
  if (namesake && !isOpposite && !namesake.global === !option.global) clash(`the key ${quote(option.key)}`, namesake)
}

/** Lists an option that has been checked, under its key and spellings. */
export function bindOption(model: CommandModel, option: Option): void {
  const { bySpelling, byKey } = model
  const offer = (spelling: string): void => {
    if (!bySpelling.has(spelling)) bySpelling.set(spelling, { option, negates: false, implicit: true })
  }
  // `--cache` and `--no-cache` are one value, which the first of them stands for.
  const opposite = option.global ? undefined : byKey.get(option.key)
  const target = opposite && option.negate ? opposite : option
  if (!option.global) byKey.set(option.key, target)
  if (opposite && !option.negate) {
    for (const binding of bySpelling.values()) if (binding.option === opposite) binding.option = option
  }
  for (const spelling of option.spellings) {
    bySpelling.set(spelling, { option: target, negates: option.negate, implicit: false })
    if (option.declarative && spelling[1] === '-' && spelling !== spelling.toLowerCase()) offer(kebabCase(spelling))
  }
  if (target.negate) offer(`--${option.name}`)
  model.options.push(option)
}

export function addOption(model: CommandModel, option: Option): void {
  const { spellings } = option
  if (spellings.length > 1 && new Set(spellings).size < spellings.length)
    refuse(`${quote(option.flags)} has one spelling twice.`)
  for (let above: CommandModel | undefined = model; above; above = above.parent)
    assertNoClash(option, above, above === model)
  if (model.commands.length > 0)
    for (const below of treeOf(model)) if (below !== model) assertNoClash(option, below, false)
  bindOption(model, option)
}

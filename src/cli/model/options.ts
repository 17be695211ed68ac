import { quote } from '../../common/quote.js'
import { refuse } from '../errors/misuse.js'
import { type Binding, type CommandModel, treeOf } from './command.js'
import { kebabCase, type Option } from './params/param.js'
import { isSpelling } from './params/usage.js'

// The rules for options. Each function checks everything first, so a refusal changes nothing.

/** Whether an option may have a name of one above it: that is local, or the lower one hides it, as builders do. */
const mayReuse = (upper: Option, lower: Option): boolean =>
  upper.local === true ||
  (!upper.global && !lower.global && !!(lower.override || (upper.declarative && lower.declarative)))

/** Where another command is in the tree, seen from the one that gets an option. */
type Position = 'own' | 'above' | 'below'

/** Throws unless `option` may share `what` with `rival`, an option of `other`. */
function assertMayShare(what: string, option: Option, rival: Option, other: CommandModel, position: Position): void {
  const [upper, lower] = position === 'above' ? [rival, option] : [option, rival]
  if (position !== 'own' && mayReuse(upper, lower)) return
  const canHide = position !== 'own' && !upper.global && !lower.global
  const advice = canHide ? " To hide the upper one, set override on the subcommand's." : ''
  refuse(`${what} of ${quote(option.flags)} is already used by ${quote(rival.flags)} of ${quote(other.name)}.${advice}`)
}

/** Throws if `option` shares a spelling or key with one of `other`, a command at this position to its own. */
export function assertNoClash(option: Option, other: CommandModel, position: Position): void {
  if (other.options.length === 0) return
  const namesake = other.byKey.get(option.key)
  if (namesake === option && position !== 'own') return
  for (const spelling of option.spellings) {
    const binding = other.bySpelling.get(spelling)
    if (binding && !binding.implicit) assertMayShare(spelling, option, binding.option, other, position)
  }
  const isOpposite = position === 'own' && namesake?.negate !== option.negate
  if (namesake && !isOpposite && !option.global)
    assertMayShare(`the key ${quote(option.key)}`, option, namesake, other, position)
}

/** Gives a spelling a meaning, unless it has one. A declared spelling takes the place of an implicit one. */
function bind({ bySpelling }: CommandModel, spelling: string, binding: Binding): void {
  const taken = bySpelling.get(spelling)
  if (!taken || (taken.implicit && !binding.implicit)) bySpelling.set(spelling, binding)
}

/** The spellings that an option has without declaring them: `--dry-run` for `dryRun`, `--cache` for `--no-cache`. */
function implicitSpellingsOf(option: Option, target: Option): string[] {
  const { declarative, spellings, leaf, key } = option
  const implicit = declarative ? spellings.filter(isCamelCased).map(kebabCase) : []
  if (target.negate) implicit.push(`--${option.name}`)
  if (leaf && option.long !== `--${key}` && isSpelling(`--${key}`)) implicit.push(`--${key}`)
  return implicit
}

function isCamelCased(spelling: string): boolean {
  return spelling[1] === '-' && spelling !== spelling.toLowerCase()
}

/** Lists an option that has been checked, under its key and spellings. */
export function bindOption(model: CommandModel, option: Option): void {
  const { bySpelling, byKey } = model
  // `--cache` and `--no-cache` are one value, which `--cache` stands for.
  const opposite = option.global ? undefined : byKey.get(option.key)
  const target = opposite && option.negate ? opposite : option
  if (!option.global) byKey.set(option.key, target)
  if (opposite) model.negations = [...model.negations, option.negate ? option : opposite]
  if (opposite && !option.negate) {
    // A draft shares its bindings with the original, so they are replaced and never changed.
    for (const [spelling, binding] of bySpelling) {
      if (binding.option === opposite) bySpelling.set(spelling, { ...binding, option })
    }
  }
  const binding = { option: target, declared: option, negates: option.negate, implicit: false }
  for (const spelling of option.spellings) bind(model, spelling, binding)
  if (option.declarative || target.negate) {
    for (const spelling of implicitSpellingsOf(option, target)) {
      bind(model, spelling, { ...binding, negates: false, implicit: true })
    }
  }
  model.options.push(option)
  model.params.push(option)
}

export function addOption(model: CommandModel, option: Option): void {
  const { spellings } = option
  if (spellings.length > 1 && new Set(spellings).size < spellings.length) {
    refuse(`${quote(option.flags)} has one spelling twice.`)
  }
  assertNoClash(option, model, 'own')
  for (let above = model.parent; above; above = above.parent) assertNoClash(option, above, 'above')
  if (model.commands.length > 0) {
    for (const below of treeOf(model)) if (below !== model) assertNoClash(option, below, 'below')
  }
  bindOption(model, option)
}

import { quote } from '../../../common/quote.js'
import { refuse } from '../../errors/misuse.js'
import type { ValueSource } from '../../host/context.js'
import type { ConstraintKind } from '../../model/command.js'
import { labelOf, type Param } from '../../model/params/param.js'
import { namesOf } from '../../model/scope.js'
import { missingBeside, missingMember, report, rivalMembers, type UsageIssue } from '../issues.js'
import {
  applyImplies,
  isGiven,
  isLacking,
  reportConflicts,
  reportRequires,
  type SlotSpelling,
  SlotSpellings,
} from './relations.js'
import { isLocalToAncestor, type Resolution, type Slot } from './slot.js'

// Constraints, and the order in which they and the other relations apply.

/** A constraint with its members looked up. */
interface Rule {
  kind: ConstraintKind
  members: SlotSpelling[]
  /** Unset if a member is a local option or an argument of a command above, which only that command can insist on. */
  insists: boolean
}

const RANKS: Record<NonNullable<Slot['source']>, number> = { argv: 0, env: 1, config: 2, implied: 3, prompt: 4 }

/** Lower is higher. Layers of config files lie between the ranks. */
const rankOf = ({ source, configLayer }: Slot): number => RANKS[source ?? 'prompt'] + configLayer / (configLayer + 1)

const isExclusive = ({ kind }: Rule): boolean => kind === 'exactlyOne' || kind === 'atMostOne'

function rulesOf({ scan }: Resolution, spellings: SlotSpellings): Rule[] {
  return scan.path.flatMap(({ constraints, name: command, arguments: own }, depth) =>
    constraints.map(([kind, names]) => {
      const isAbove = depth < scan.path.length - 1
      const isOutOfReach = (name: string): boolean =>
        isAbove && own.some((argument) => namesOf(argument).includes(name))
      const found = names.map((name) =>
        isOutOfReach(name) ? undefined : spellings.find(quote(command), kind, name, depth),
      )
      const members = found.filter((spelling) => spelling !== undefined)
      if (new Set(members).size < members.length) refuse(`${quote(command)}: ${kind} names one member twice.`)
      return { kind, members, insists: found.every((spelling) => spelling && !isLocalToAncestor(scan, spelling.slot)) }
    }),
  )
}

/** Takes back what a source gave a slot, and the issues that it caused. */
function dropValue({ issues }: Resolution, slot: Slot): void {
  const isItsOwn = ({ source, option, argument }: UsageIssue): boolean =>
    source === slot.sourceName && (option === labelOf(slot.param) || argument === slot.param.name)
  issues.splice(0, issues.length, ...issues.filter((issue) => !isItsOwn(issue)))
  Object.assign(slot, {
    source: undefined,
    sourceName: undefined,
    value: undefined,
    hasFailed: false,
    isAbsolute: false,
  })
}

/** Of members that exclude each other, keeps only those from the highest source. */
function dropOutranked(resolution: Resolution, rules: readonly Rule[]): void {
  for (const { members } of rules.filter(isExclusive)) {
    const given = members.filter(isGiven)
    const best = Math.min(...given.map(({ slot }) => rankOf(slot)))
    for (const { slot } of given) if (rankOf(slot) > best) dropValue(resolution, slot)
  }
}

/** Whether a member that excludes `slot` has been given, by a source other than `except`. */
const hasRival = (rules: readonly Rule[], slot: Slot, except?: ValueSource): boolean =>
  rules.some(
    (rule) =>
      isExclusive(rule) &&
      rule.members.some((member) => member.slot === slot) &&
      rule.members.some((member) => member.slot !== slot && isGiven(member) && member.slot.source !== except),
  )

function reportBreach(resolution: Resolution, rule: Rule): void {
  const { kind, members, insists } = rule
  const given = members.filter(isGiven)
  const lacking = members.filter((member) => isLacking(resolution, member))
  const params = members.map(({ param }) => param)
  if (isExclusive(rule) && given.length > 1) report(resolution, rivalMembers(given, kind, params))
  else if (kind === 'allOrNone' && given.length > 0) {
    for (const { param } of lacking) report(resolution, missingBeside(param, given[0]))
  } else if ((kind === 'exactlyOne' || kind === 'atLeastOne') && insists && lacking.length === members.length) {
    report(resolution, missingMember(kind, params))
  }
}

const hasRelations = ({ conflicts, implies, requires }: Param): boolean =>
  conflicts !== undefined || implies !== undefined || requires !== undefined

/**
 * Applies constraints and relations, and reports those that are broken. If there are any, it returns a test for the
 * slots that may get no value now.
 */
export function applyRelations(resolution: Resolution): ((slot: Slot) => boolean) | undefined {
  const isRelated =
    resolution.slots.some(({ param, negations }) => hasRelations(param) || negations.some(hasRelations)) ||
    resolution.scan.path.some(({ constraints }) => constraints.length > 0)
  if (!isRelated) return undefined
  const spellings = new SlotSpellings(resolution)
  const rules = rulesOf(resolution, spellings)
  dropOutranked(resolution, rules)
  applyImplies(spellings, (slot) => hasRival(rules, slot, 'implied'))
  reportConflicts(spellings, resolution)
  reportRequires(spellings, resolution)
  for (const rule of rules) reportBreach(resolution, rule)
  const opposes = (one: SlotSpelling, other: SlotSpelling): boolean =>
    spellings.targetsOf(one, 'conflicts').includes(other)
  return (slot) => {
    const own = spellings.all.find((spelling) => spelling.slot === slot) as SlotSpelling
    return (
      hasRival(rules, slot) ||
      spellings.all.some((other) => isGiven(other) && (opposes(own, other) || opposes(other, own)))
    )
  }
}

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
interface BoundConstraint {
  kind: ConstraintKind
  members: SlotSpelling[]
  /** Unset if a member is a local option or an argument of a command above, which only that command can insist on. */
  insists: boolean
}

const STRONGEST_FIRST: readonly Slot['source'][] = ['argv', 'env', 'config', 'implied', 'prompt']

/** Compares the sources of two given slots, and is negative if the first wins. Config files rank by their layers. */
function compareSources(one: Slot, other: Slot): number {
  const bySource = STRONGEST_FIRST.indexOf(one.source) - STRONGEST_FIRST.indexOf(other.source)
  return bySource || one.configLayer - other.configLayer
}

const isExclusive = ({ kind }: BoundConstraint): boolean => kind === 'exactlyOne' || kind === 'atMostOne'

function bindConstraints({ scan }: Resolution, spellings: SlotSpellings): BoundConstraint[] {
  return scan.path.flatMap((command, depth) =>
    command.constraints.map(([kind, names]) => {
      const owner = (): string => quote(command.name)
      const isAbove = depth < scan.path.length - 1
      const isOutOfReach = (name: string): boolean =>
        isAbove && command.arguments.some((argument) => namesOf(argument).includes(name))
      const found = names.map((name) => (isOutOfReach(name) ? undefined : spellings.find(owner, kind, name, depth)))
      const members = found.filter((spelling) => spelling !== undefined)
      if (new Set(members).size < members.length) refuse(`${owner()}: ${kind} names one member twice.`)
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
function dropOutranked(resolution: Resolution, constraints: readonly BoundConstraint[]): void {
  for (const { members } of constraints.filter(isExclusive)) {
    const given = members.filter(isGiven).map(({ slot }) => slot)
    const [strongest] = [...given].sort(compareSources)
    for (const slot of given) if (compareSources(strongest, slot) < 0) dropValue(resolution, slot)
  }
}

/** Whether a member that excludes `slot` has been given, by a source other than `except`. */
const hasRival = (constraints: readonly BoundConstraint[], slot: Slot, except?: ValueSource): boolean =>
  constraints.some(
    (constraint) =>
      isExclusive(constraint) &&
      constraint.members.some((member) => member.slot === slot) &&
      constraint.members.some((member) => member.slot !== slot && isGiven(member) && member.slot.source !== except),
  )

function reportBreach(resolution: Resolution, constraint: BoundConstraint): void {
  const { kind, members, insists } = constraint
  const given = members.filter(isGiven)
  const lacking = members.filter((member) => isLacking(resolution, member))
  const params = members.map(({ param }) => param)
  if (isExclusive(constraint) && given.length > 1) report(resolution, rivalMembers(given, kind, params))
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
  const constraints = bindConstraints(resolution, spellings)
  dropOutranked(resolution, constraints)
  applyImplies(resolution.scan.path, spellings, (slot) => hasRival(constraints, slot, 'implied'))
  reportConflicts(spellings, resolution)
  reportRequires(spellings, resolution)
  for (const constraint of constraints) reportBreach(resolution, constraint)
  const opposes = (one: SlotSpelling, other: SlotSpelling): boolean =>
    spellings.targetsOf(one, 'conflicts').includes(other)
  return (slot) => {
    const own = spellings.all.find((spelling) => spelling.slot === slot) as SlotSpelling
    return (
      hasRival(constraints, slot) ||
      spellings.all.some((other) => isGiven(other) && (opposes(own, other) || opposes(other, own)))
    )
  }
}

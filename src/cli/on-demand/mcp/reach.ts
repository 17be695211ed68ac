import { isConfigOption } from '../../api/program/root.js'
import { chosenOf, type Path } from '../../model/command.js'
import { isOption, labelOf, type Option, type Value } from '../../model/params/value.js'
import { findBinding, optionsInScope, valuesOfSection } from '../../model/scope.js'
import { Parties } from '../../parse/resolve/relations.js'
import type { Resolution, Slot } from '../../parse/resolve/slot.js'
import type { Scan } from '../../parse/scan/scan.js'
import type { ConfigReading } from '../config/index.js'
import type { Call, Session } from '../results/reporter.js'

// What an agent may give a command. It never outranks whoever started the server.

/** A command's values as the server was given them, and those that are left to an agent. */
export interface Reach extends Call {
  offered: Value[]
  /** What the server's sources come to. It is only for looking at, since a call reads them again. */
  slots: Slot[]
}

/** The values of a command that are an agent's to give, unless the server was given them. */
export function openValuesOf({ settings }: Session, path: Path): Value[] {
  const fileOption = settings.config?.option
  const isOfProgram = (option: Option): boolean =>
    !!option.global ||
    (fileOption !== undefined && isConfigOption(option, fileOption)) ||
    (path.length > 1 && !option.local && path[0].options.includes(option))
  return valuesOfSection(path).filter(
    (value) => !value.secret && !value.hidden && !(isOption(value) && isOfProgram(value)),
  )
}

const isWrittenAlike = (one: Option, other: Option): boolean =>
  one.takes === other.takes && one.count === other.count && one.valueNames?.length === other.valueNames?.length

/**
 * The server's line as if it had named the command at `path`, and the options there that it has a say in. An option
 * that hides one of the line gets its words, as it would from a person.
 */
function lineFor(line: Scan, path: Path): { scanned: Scan; spokenFor: Set<Value> } {
  const inScope = optionsInScope(path)
  const given: Scan['given'] = new Map()
  const spokenFor = new Set<Value>()
  for (const [value, words] of line.given) {
    const option = value as Option
    const isHidden = !inScope.includes(option)
    const heir = isHidden
      ? (inScope.findLast(({ key }) => key === option.key) ?? findBinding(path, labelOf(option))?.option)
      : option
    if (!heir || (isHidden && !path.some(({ options }) => options.includes(option)))) continue
    spokenFor.add(heir)
    if (isWrittenAlike(option, heir)) given.set(heir, words)
  }
  const scanned = { ...line, path: [...path], namedDepth: path.length - 1, given, words: [], issues: [], faulty: [] }
  return { scanned, spokenFor }
}

/** Whether giving a slot would imply, at the end of any chain, a value in place of one that the server's values imply. */
function contestsImplied(parties: Parties, start: Slot): boolean {
  const reached = new Set([start])
  for (const slot of reached) {
    if (slot.origin === 'implied') return true
    if (slot.origin) continue
    for (const party of parties.all.filter((each) => each.slot === slot)) {
      for (const name of Object.keys(party.value.implies ?? {})) {
        const target = parties.targetOf(party, 'implies', name)
        if (target) reached.add(target.slot)
      }
    }
  }
  return false
}

/** The values that the server's sources give or imply, and those that would displace or contradict these. */
function settledIn(session: Session, resolution: Resolution): Value[] {
  const given = resolution.slots.filter(({ origin }) => origin)
  const isRuledOut = session.applyRelations(resolution)
  const parties = new Parties(resolution)
  const isSettled = (slot: Slot): boolean =>
    given.includes(slot) || !!isRuledOut?.(slot) || contestsImplied(parties, slot)
  return resolution.slots.filter(isSettled).map(({ value }) => value)
}

/** A value of the server's that is not among `options`, since the agent chose another member of a union of shapes. */
export function displacedIn(slots: readonly Slot[], offered: readonly Value[], options: object): Value | undefined {
  const given = slots.filter(({ value, origin, result }) => value.leaf && origin && result !== undefined)
  const touched = given.filter(({ value }) => offered.includes(value)).map(({ value }) => value.shape)
  const isDisplaced = ({ value }: Slot): boolean =>
    !offered.includes(value) && touched.includes(value.shape) && !Object.hasOwn(options, value.leaf?.path[0] ?? '')
  return given.find(isDisplaced)?.value
}

const NO_FILES: ConfigReading = { values: new Map(), files: [], layers: [], absent: [], issues: [], warnings: [] }

/** Reads the server's `line`, variables and config files for the command at `path`. */
export async function reachOf(session: Session, line: Scan, path: Path): Promise<Reach> {
  const { scanned, spokenFor } = lineFor(line, path)
  const found = (await session.readConfig(scanned)) ?? NO_FILES
  const resolution = session.resolve({ ...scanned, issues: [] }, { env: session.host.env, config: found.values })
  await Promise.all(resolution.pending.map(({ done }) => done))
  const settled = new Set([...spokenFor, ...(chosenOf(path).behaviour.tool ? settledIn(session, resolution) : [])])
  const offered = openValuesOf(session, path).filter((value) => !settled.has(value))
  return { scanned, found, offered, slots: resolution.slots }
}

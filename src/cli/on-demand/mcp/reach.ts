import { isConfigOption } from '../../api/program/root.js'
import { chosenOf, type Path } from '../../model/command.js'
import { isOption, labelOf, type Option, type Param } from '../../model/params/param.js'
import { findBinding, optionsInScope, paramsOfSection } from '../../model/scope.js'
import { SlotSpellings } from '../../parse/resolve/relations.js'
import type { Resolution, Slot } from '../../parse/resolve/slot.js'
import { type ConfigEntry, findInEnvOrConfig, type Sources } from '../../parse/resolve/sources.js'
import type { Given, Scan } from '../../parse/scan/scan.js'
import type { Call, Runtime } from '../../run/runtime.js'
import type { ConfigReading } from '../config/index.js'

// What an agent may give a command. It never outranks whoever started the server. So the server's line, variables and
// config files are resolved as if they had named that command. Each param that they give, imply or rule out is
// *locked*, and the agent is offered the rest.

/** A command's values as the server was given them, and those that are left to an agent. */
export interface Reach extends Call {
  offered: Param[]
  /** What the server's sources come to. It is only for looking at, since a call reads them again. */
  slots: Slot[]
}

/** The params of a command that are an agent's to give, unless the server was given them. */
export function openParamsOf({ settings }: Runtime, path: Path): Param[] {
  const fileOption = settings.config?.option
  const isOfProgram = (option: Option): boolean =>
    !!option.global ||
    (fileOption !== undefined && isConfigOption(option, fileOption)) ||
    (path.length > 1 && !option.local && path[0].options.includes(option))
  return paramsOfSection(path).filter(
    (param) => !param.secret && !param.hidden && !(isOption(param) && isOfProgram(param)),
  )
}

function isWrittenAlike(one: Option, other: Option): boolean {
  return one.takes === other.takes && one.count === other.count && one.valueNames?.length === other.valueNames?.length
}

/** The option that has taken the place of one above it, by its key or its spelling. */
function successorOf(path: Path, option: Option): Option | undefined {
  return optionsInScope(path).findLast(({ key }) => key === option.key) ?? findBinding(path, labelOf(option))?.option
}

/** The builder's positional that takes the place of an option above it in the handler's record, by having its key. */
function positionalOver(path: Path, depth: number, option: Option): Param | undefined {
  if (depth === path.length - 1 || option.global) return undefined
  return chosenOf(path).arguments.find(({ key, declarative }) => declarative && key === option.key)
}

/** The words that the line gives an option, as an entry for the positional in its place. */
function entryOfWords(words: Given | undefined, positional: Param): ReturnType<typeof findInEnvOrConfig> {
  if (words === undefined) return undefined
  return { data: Array.isArray(words) && !positional.variadic ? words[0] : words, sourceName: '', isOfCall: true }
}

/**
 * What the server's sources give the options that other params have taken the place of, for those others. As with the
 * line, `PROFILE=staging` for the root's `--profile` holds for a tool that has a `profile` of its own.
 */
function handedDown({ path, given }: Scan, sources: Sources): Map<Param, ConfigEntry | undefined> {
  const inScope = new Set(optionsInScope(path))
  const entries = new Map<Param, ConfigEntry | undefined>()
  for (const [depth, { options, negations }] of path.entries()) {
    for (const param of options.filter((option) => !negations.includes(option))) {
      const successor = inScope.has(param) ? positionalOver(path, depth, param) : successorOf(path, param)
      if (!successor) continue
      const twins = negations.filter(({ key }) => key === param.key)
      const found =
        entryOfWords(given.get(param), successor) ??
        findInEnvOrConfig(path, { param, negations: twins, depth }, sources)
      if (!found || (successor.config === false && !found.spelling && !found.isOfCall)) continue
      const fits = isOption(successor) ? isWrittenAlike(param, successor) : param.takes === 'required'
      // With `spelling`, the entry is read as the text of a variable.
      const entry = { ...found, spelling: found.spelling && successor }
      entries.set(successor, fits ? entry : undefined)
    }
  }
  return entries
}

/**
 * The server's line as if it had named the command at `path`, and the options there that it has a say in. An option
 * that hides one of the line gets its words, as it would from a person.
 */
function lineFor(line: Scan, path: Path): { scanned: Scan; givenOnLine: Set<Param> } {
  const inScope = optionsInScope(path)
  const given: Scan['given'] = new Map()
  const givenOnLine = new Set<Param>()
  for (const [param, words] of line.given) {
    const option = param as Option
    const isHidden = !inScope.includes(option)
    const successor = isHidden ? successorOf(path, option) : option
    if (!successor || (isHidden && !path.some(({ options }) => options.includes(option)))) continue
    givenOnLine.add(successor)
    if (isWrittenAlike(option, successor)) given.set(successor, words)
  }
  const scanned = {
    ...line,
    path: [...path],
    namedDepth: path.length - 1,
    given,
    words: [],
    issues: [],
    reportedOptions: [],
  }
  return { scanned, givenOnLine }
}

/** Whether giving a slot would imply, at the end of any chain, a value in place of one that the server's values imply. */
function contestsImplied(spellings: SlotSpellings, start: Slot): boolean {
  const reached = new Set([start])
  for (const slot of reached) {
    if (slot.source === 'implied') return true
    if (slot.source) continue
    for (const spelling of spellings.all.filter((each) => each.slot === slot)) {
      for (const name of Object.keys(spelling.param.implies ?? {})) {
        const target = spellings.targetOf(spelling, 'implies', name)
        if (target) reached.add(target.slot)
      }
    }
  }
  return false
}

/** The params that the server's sources give or imply, and those that would displace or contradict these. */
function lockedIn(runtime: Runtime, resolution: Resolution): Param[] {
  const given = resolution.slots.filter(({ source }) => source)
  const isRuledOut = runtime.applyRelations(resolution)
  const spellings = new SlotSpellings(resolution)
  const isLocked = (slot: Slot): boolean =>
    given.includes(slot) || !!isRuledOut?.(slot) || contestsImplied(spellings, slot)
  return resolution.slots.filter(isLocked).map(({ param }) => param)
}

/** A value of the server's that is not among `options`, since the agent chose another member of a union of shapes. */
export function displacedIn(slots: readonly Slot[], offered: readonly Param[], options: object): Param | undefined {
  const given = slots.filter(({ param, source, value }) => param.leaf && source && value !== undefined)
  const touched = given.filter(({ param }) => offered.includes(param)).map(({ param }) => param.shape)
  const isDisplaced = ({ param }: Slot): boolean =>
    !offered.includes(param) && touched.includes(param.shape) && !Object.hasOwn(options, param.leaf?.path[0] ?? '')
  return given.find(isDisplaced)?.param
}

const NO_FILES: ConfigReading = { values: new Map(), files: [], layers: [], absent: [], issues: [], warnings: [] }

/** Reads the server's `line`, variables and config files for the command at `path`. */
export async function reachOf(runtime: Runtime, line: Scan, path: Path): Promise<Reach> {
  const { scanned, givenOnLine } = lineFor(line, path)
  const found = (await runtime.readConfig(scanned)) ?? NO_FILES
  const { env } = runtime.host
  const inherited = handedDown(scanned, { env, config: found.values })
  const values = new Map(found.values)
  for (const [param, entry] of inherited) if (entry && (entry.isOfCall || !values.has(param))) values.set(param, entry)
  const resolution = runtime.resolve({ ...scanned, issues: [] }, { env, config: values })
  await Promise.all(resolution.pending.map(({ done }) => done))
  const locked = new Set([
    ...givenOnLine,
    ...inherited.keys(),
    ...(chosenOf(path).behaviour.tool ? lockedIn(runtime, resolution) : []),
  ])
  const offered = openParamsOf(runtime, path).filter((param) => !locked.has(param))
  return { scanned, config: { ...found, values }, offered, slots: resolution.slots }
}

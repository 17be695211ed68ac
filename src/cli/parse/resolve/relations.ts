import { quote } from '../../../common/quote.js'
import { didYouMean, suggest } from '../../../common/suggest.js'
import { copyOf } from '../../../jstc/for-cli/internal.js'
import { refuse, withErrorPrefix } from '../../errors/misuse.js'
import { type Path, treeOf } from '../../model/command.js'
import { assertWrittenFits } from '../../model/params/coherence.js'
import { labelOf, type Option, type Param } from '../../model/params/param.js'
import { isConfigurable, namesOf } from '../../model/scope.js'
import { conflict, type IssueSubject, missingBeside, report } from '../issues.js'
import { isActive, type Resolution, type Slot } from './slot.js'

// `implies`, `conflicts` and `requires`. Their targets are looked up only now, since they may be defined later.

/** One spelling of a slot: `--cache` and `--no-cache` are one slot but two of these. */
export interface SlotSpelling extends IssueSubject {
  slot: Slot
}

export const isGiven = ({ slot, param }: SlotSpelling): boolean => isActive(slot, param)

/** The spellings of one command line, by every name that a relation may use. */
export class SlotSpellings {
  readonly all: SlotSpelling[]
  readonly #path: Path
  readonly #byName = new Map<string, SlotSpelling[]>()

  constructor({ scan, slots }: Resolution) {
    this.#path = scan.path
    this.all = slots.flatMap((slot) =>
      [slot.param, ...slot.negations].map((param) => ({
        slot,
        param,
        spelling: param === slot.param ? slot.spelling : undefined,
        get sourceName() {
          return slot.sourceName
        },
      })),
    )
    // A key or main name wins over another option's alias; among those, options come first and so win over arguments.
    const mainNamesOf = (param: Param): string[] => [param.key, param.name]
    for (const names of [mainNamesOf, namesOf]) {
      for (const spelling of this.all) {
        for (const name of names(spelling.param)) this.#byName.set(name, [...(this.#byName.get(name) ?? []), spelling])
      }
    }
  }

  /**
   * What `name` means in a `setting` of `owner`, at the command at `depth`. It is `undefined` for what belongs to a
   * command that was not chosen, and a `DefinitionError` for what is defined nowhere, unless `isLenient`.
   */
  find(owner: () => string, setting: string, name: string, depth: number, isLenient = false): SlotSpelling | undefined {
    const found = this.#byName.get(name)
    if (found) return found.find(({ slot }) => !slot.param.local || slot.depth >= depth) ?? found[0]
    if (isLenient) return undefined
    const tree = [...treeOf(this.#path[0]), ...this.#path]
    const known = tree.flatMap((model) => [...model.options, ...model.arguments].flatMap(namesOf))
    if (known.includes(name) || tree.some(({ load }) => load)) return undefined
    return refuse(
      `${owner()}: ${setting} names ${quote(name)}, which is not defined.${didYouMean(suggest(name, known))}`,
    )
  }

  /** What a name in a spelling's own setting means. Released programs rely on a `--no-name` twin's going unchecked. */
  targetOf(
    { slot, param }: SlotSpelling,
    setting: 'conflicts' | 'implies' | 'requires',
    name: string,
  ): SlotSpelling | undefined {
    return this.find(() => labelOf(param), setting, name, slot.depth, param !== slot.param && setting !== 'requires')
  }

  /** The spellings that a spelling's `conflicts` or `requires` names. */
  targetsOf(spelling: SlotSpelling, setting: 'conflicts' | 'requires'): SlotSpelling[] {
    return [spelling.param[setting] ?? []].flat().flatMap((name) => this.targetOf(spelling, setting, name) ?? [])
  }
}

/** Sets the values that given options imply, in a chain. A target is left alone if it `isRuledOut`. */
export function applyImplies(path: Path, spellings: SlotSpellings, isRuledOut: (slot: Slot) => boolean): void {
  // A set visits what is added while it is being read.
  const active = new Set(spellings.all.filter(isGiven))
  // For each value that goes back to a config file, where in that file.
  const impliedByFile = new Map<Slot, string | undefined>()
  for (const cause of active) {
    const file = cause.slot.source === 'config' ? cause.sourceName : impliedByFile.get(cause.slot)
    const label = labelOf(cause.param)
    for (const [name, implied] of Object.entries(cause.param.implies ?? {})) {
      const target = spellings.targetOf(cause, 'implies', name)?.slot
      if (!target || target.source || isRuledOut(target)) continue
      if (file && !isConfigurable(path, target.param)) {
        target.ignoredCause = file
        continue
      }
      impliedByFile.set(target, file)
      if (implied !== false || target.negations.length === 0) {
        withErrorPrefix(label, () => assertWrittenFits('the implied value', implied, target.param, target.checker))
      }
      Object.assign(target, { source: 'implied', value: copyOf(implied), sourceName: label })
      for (const spelling of spellings.all) if (spelling.slot === target && isGiven(spelling)) active.add(spelling)
    }
  }
}

export function reportConflicts(spellings: SlotSpellings, resolution: Resolution): void {
  const reported = new Map<SlotSpelling, SlotSpelling[]>()
  for (const spelling of spellings.all) {
    const rivals = spellings.targetsOf(spelling, 'conflicts')
    if (!isGiven(spelling)) continue
    reported.set(spelling, rivals)
    for (const rival of rivals) {
      if (rival !== spelling && isGiven(rival) && !reported.get(rival)?.includes(spelling))
        report(resolution, conflict(spelling, rival))
    }
  }
}

/** Whether a spelling's absence is worth an issue: it has none already, and no question is going to ask for it. */
export const isLacking = ({ scan, willBePrompted }: Resolution, spelling: SlotSpelling): boolean =>
  !isGiven(spelling) &&
  !scan.reportedOptions.includes(spelling.slot.param as Option) &&
  !willBePrompted?.(spelling.slot)

export function reportRequires(spellings: SlotSpellings, resolution: Resolution): void {
  for (const spelling of spellings.all) {
    for (const target of spellings.targetsOf(spelling, 'requires')) {
      if (isGiven(spelling) && isLacking(resolution, target)) report(resolution, missingBeside(target.param, spelling))
    }
  }
}

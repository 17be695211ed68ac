import { quote } from '../../../common/quote.js'
import { didYouMean, suggest } from '../../../common/suggest.js'
import { copyOf } from '../../../jstc/for-cli/internal.js'
import { naming, refuse } from '../../errors/misuse.js'
import { type Path, treeOf } from '../../model/command.js'
import { assertWrittenFits } from '../../model/params/coherence.js'
import { labelOf, type Option, type Value } from '../../model/params/value.js'
import { namesOf } from '../../model/scope.js'
import { conflict, missingBeside, report, type Subject } from '../issues.js'
import { isActive, type Resolution, type Slot } from './slot.js'

// `implies`, `conflicts` and `requires`. Their targets are looked up only now, since they may be defined later.

/** One spelling of a slot: `--cache` and `--no-cache` are one slot but two parties. */
export interface Party extends Subject {
  slot: Slot
}

export const isGiven = ({ slot, value }: Party): boolean => isActive(slot, value)

/** The parties of one command line, by every name that a relation may use. */
export class Parties {
  readonly all: Party[]
  readonly #path: Path
  readonly #byName = new Map<string, Party[]>()

  constructor({ scan, slots }: Resolution) {
    this.#path = scan.path
    this.all = slots.flatMap((slot) =>
      [slot.value, ...slot.negations].map((value) => ({
        slot,
        value,
        get source() {
          return slot.source
        },
      })),
    )
    // A key or main name wins over another option's alias; among those, options come first and so win over arguments.
    const mainNamesOf = (value: Value): string[] => [value.key, value.name]
    for (const names of [mainNamesOf, namesOf]) {
      for (const party of this.all) {
        for (const name of names(party.value)) this.#byName.set(name, [...(this.#byName.get(name) ?? []), party])
      }
    }
  }

  /**
   * What `name` means in a `setting` of `owner`, at the command at `depth`. It is `undefined` for what belongs to a
   * command that was not chosen, and a `DefinitionError` for what is defined nowhere, unless `isLenient`.
   */
  find(owner: string, setting: string, name: string, depth: number, isLenient = false): Party | undefined {
    const found = this.#byName.get(name)
    if (found) return found.find(({ slot }) => !slot.value.local || slot.depth >= depth) ?? found[0]
    if (isLenient) return undefined
    const tree = [...treeOf(this.#path[0]), ...this.#path]
    const known = tree.flatMap((model) => [...model.options, ...model.arguments].flatMap(namesOf))
    if (known.includes(name) || tree.some(({ load }) => load)) return undefined
    return refuse(`${owner}: ${setting} names ${quote(name)}, which is not defined.${didYouMean(suggest(name, known))}`)
  }

  /** What a name in a party's own setting means. Released programs rely on a `--no-name` twin's going unchecked. */
  targetOf({ slot, value }: Party, setting: 'conflicts' | 'implies' | 'requires', name: string): Party | undefined {
    return this.find(labelOf(value), setting, name, slot.depth, value !== slot.value && setting !== 'requires')
  }

  /** The parties that a party's `conflicts` or `requires` names. */
  targetsOf(party: Party, setting: 'conflicts' | 'requires'): Party[] {
    return [party.value[setting] ?? []].flat().flatMap((name) => this.targetOf(party, setting, name) ?? [])
  }
}

/** Sets the values that given options imply, in a chain. A target is left alone if it `isRuledOut`. */
export function applyImplies(parties: Parties, isRuledOut: (slot: Slot) => boolean): void {
  // A set visits what is added while it is being read.
  const active = new Set(parties.all.filter(isGiven))
  for (const cause of active) {
    const label = labelOf(cause.value)
    for (const [name, implied] of Object.entries(cause.value.implies ?? {})) {
      const target = parties.targetOf(cause, 'implies', name)?.slot
      if (!target || target.origin || isRuledOut(target)) continue
      if (implied !== false || target.negations.length === 0) {
        naming(label, () => assertWrittenFits('the implied value', implied, target.value, target.checker))
      }
      Object.assign(target, { origin: 'implied', result: copyOf(implied), source: label })
      for (const party of parties.all) if (party.slot === target && isGiven(party)) active.add(party)
    }
  }
}

export function reportConflicts(parties: Parties, resolution: Resolution): void {
  const reported = new Map<Party, Party[]>()
  for (const party of parties.all) {
    const rivals = parties.targetsOf(party, 'conflicts')
    if (!isGiven(party)) continue
    reported.set(party, rivals)
    for (const rival of rivals) {
      if (rival !== party && isGiven(rival) && !reported.get(rival)?.includes(party))
        report(resolution, conflict(party, rival))
    }
  }
}

/** Whether a party's absence is worth an issue: it has none already, and no question is going to ask for it. */
export const isLacking = ({ scan, isExcused }: Resolution, party: Party): boolean =>
  !isGiven(party) && !scan.faulty.includes(party.slot.value as Option) && !isExcused?.(party.slot)

export function reportRequires(parties: Parties, resolution: Resolution): void {
  for (const party of parties.all) {
    for (const target of parties.targetsOf(party, 'requires')) {
      if (isGiven(party) && isLacking(resolution, target)) report(resolution, missingBeside(target.value, party))
    }
  }
}

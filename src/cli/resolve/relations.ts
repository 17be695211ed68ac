import { quote } from '../../common/quote.js'
import { didYouMean, suggest } from '../../common/suggest.js'
import { naming, refuse } from '../errors/misuse.js'
import { type Path, treeOf } from '../model/command.js'
import { conflict } from '../parse/issues.js'
import { copyOf } from '../values/copy.js'
import { assertWrittenFits } from '../values/descriptors.js'
import { isOption, labelOf, type Value } from '../values/value.js'
import { type Findings, report, type Slot } from './convert.js'

const namesOf = (value: Value): readonly string[] => [
  value.key,
  value.name,
  ...(isOption(value) ? value.spellings : []),
]

/** A flag that was turned off neither conflicts nor implies, unless turning it off is what it is for. */
function isActive({ given, result, value }: Slot): boolean {
  if (isOption(value) && value.negate) return given && result === false
  return given && result !== false && !(value.count && result === 0)
}

/** Applies `implies`, then reports `conflicts`. Their targets are looked up only now, since they may be defined later. */
export function applyRelations(path: Path, slots: readonly Slot[], findings: Findings): void {
  const byName = new Map<string, Slot>()
  // Options come first among the slots, and win a name that an argument has too.
  for (const slot of slots.toReversed()) for (const name of namesOf(slot.value)) byName.set(name, slot)

  function find({ value }: Slot, setting: string, name: string): Slot | undefined {
    if (byName.has(name)) return byName.get(name)
    const tree = [...treeOf(path[0])]
    const known = tree.flatMap((model) => [...model.options, ...model.arguments].flatMap(namesOf))
    if (known.includes(name) || tree.some(({ load }) => load)) return undefined
    return refuse(
      `${labelOf(value)}: ${setting} names ${quote(name)}, which is not defined.${didYouMean(suggest(name, known))}`,
    )
  }

  // A set visits what is added while it is being read, which makes `implies` transitive.
  const active = new Set(slots.filter(isActive))
  for (const slot of active) {
    for (const [name, implied] of Object.entries(slot.value.implies ?? {})) {
      const target = find(slot, 'implies', name)
      if (!target || target.given) continue
      naming(labelOf(slot.value), () => assertWrittenFits('the implied value', implied, target.value, target.checker))
      Object.assign(target, { given: true, result: copyOf(implied), source: labelOf(slot.value) })
      if (isActive(target)) active.add(target)
    }
  }

  const reported = new Map<Slot, Slot[]>()
  for (const slot of slots) {
    const rivals = [slot.value.conflicts ?? []].flat().flatMap((name) => find(slot, 'conflicts', name) ?? [])
    if (!active.has(slot)) continue
    reported.set(slot, rivals)
    for (const rival of rivals) {
      if (rival !== slot && active.has(rival) && !reported.get(rival)?.includes(slot))
        report(findings, conflict(slot, rival))
    }
  }
}

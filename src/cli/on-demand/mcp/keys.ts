import { quote } from '../../../common/quote.js'
import { labelOf, type Param } from '../../model/params/param.js'

// The keys of a tool's input, and the names under which they are offered.

/** What each key of an object holds: a param, or the keys of a shape. */
export type Keys = Map<string, Param | Keys>

/** Nests these params by their keys. `onClash` hears of two that want one key. */
export function keysOf(params: readonly Param[], onClash?: (problem: string) => never): Keys {
  const root: Keys = new Map()
  const firstIn = (entry: Param | Keys): Param => (entry instanceof Map ? firstIn([...entry.values()][0]) : entry)
  for (const param of params) {
    const steps = param.leaf?.path ?? [param.key]
    let holder = root
    for (const [depth, step] of steps.entries()) {
      const entry = holder.get(step)
      const isLast = depth === steps.length - 1
      if (entry && (isLast || !(entry instanceof Map))) {
        onClash?.(`${labelOf(firstIn(entry))} and ${labelOf(param)} both have the key ${quote(step)}`)
      }
      const next = isLast ? param : entry instanceof Map ? entry : new Map()
      holder.set(step, next)
      holder = next as Keys
    }
  }
  return root
}

const MAX_NAME_LENGTH = 64
/** Claude's API refuses a whole request for one property with another name. */
const VALID_NAME = /^[\w.-]{1,64}$/

/** Spells a key in the alphabet of valid names: `größe` gives `grosse`, and `owner/repo` gives `owner_repo`. */
function respell(key: string): string {
  const withoutAccents = key.normalize('NFKD').replace(/[\u0300-\u036f]/g, '')
  return withoutAccents.replaceAll('ß', 'ss').replace(/[^\w.-]+/g, '_') || '_'
}

/** The name under which each key of one object is offered. A valid key is its own, and a clash gets `_2`, `_3` and so on. */
export function namesOf(keys: Keys): Map<string, string> {
  const taken = new Set([...keys.keys()].filter((key) => VALID_NAME.test(key)))
  const lastNumbers = new Map<string, number>()
  function freeName(stem: string): string {
    let name = stem
    let number = lastNumbers.get(stem) ?? 1
    while (taken.has(name)) name = `${stem.slice(0, MAX_NAME_LENGTH - `_${++number}`.length)}_${number}`
    lastNumbers.set(stem, number)
    taken.add(name)
    return name
  }
  const nameOf = (key: string): string =>
    VALID_NAME.test(key) ? key : freeName(respell(key).slice(0, MAX_NAME_LENGTH))
  return new Map([...keys.keys()].map((key) => [key, nameOf(key)]))
}

/** The dotted name under which each param is offered. */
export function dottedNamesOf(keys: Keys, prefix = ''): [Param, string][] {
  return [...namesOf(keys)].flatMap(([key, name]) => {
    const entry = keys.get(key) as Param | Keys
    return entry instanceof Map ? dottedNamesOf(entry, `${prefix}${name}.`) : [[entry, prefix + name]]
  })
}

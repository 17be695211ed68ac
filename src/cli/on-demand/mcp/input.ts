import { quote } from '../../../common/quote.js'
import type { JSONSchema } from '../../../common/standard-schema.js'
import { didYouMean, suggest } from '../../../common/suggest.js'
import type { Path } from '../../model/command.js'
import { labelOf, type Param } from '../../model/params/param.js'
import type { ConfigEntry } from '../../parse/resolve/sources.js'
import type { Runtime } from '../../run/reporter.js'
import { isSection } from '../config/data.js'
import { entryFor } from '../config/match.js'
import { documentOf, inputSchemaOf } from '../json/schemas.js'

// A tool's input: one closed object of values by key, nested as in a config file.

const MAX_PROBLEMS = 20
const MAX_LEVELS = 100

/** What each key of an object holds: a value, or the keys of a shape. */
export type Keys = Map<string, Param | Keys>

/** The keys of these values. `onClash` hears of two that want one key. */
export function keysOf(params: readonly Param[], onClash?: (problem: string) => never): Keys {
  const root: Keys = new Map()
  const firstIn = (held: Param | Keys): Param => (held instanceof Map ? firstIn([...held.values()][0]) : held)
  for (const param of params) {
    const steps = param.leaf?.path ?? [param.key]
    let holder = root
    for (const [depth, step] of steps.entries()) {
      const held = holder.get(step)
      const isLast = depth === steps.length - 1
      if (held && (isLast || !(held instanceof Map))) {
        onClash?.(`${labelOf(firstIn(held))} and ${labelOf(param)} both have the key ${quote(step)}`)
      }
      const next = isLast ? param : held instanceof Map ? held : new Map()
      holder.set(step, next)
      holder = next as Keys
    }
  }
  return root
}

/** Whether a key has to be there whenever the object that holds it is, `depth` keys down. */
function isNeeded(held: Param | Keys, depth: number): boolean {
  if (held instanceof Map) return [...held.values()].some((inner) => isNeeded(inner, depth))
  const { required, leaf, defaultValue = held.defaultFrom } = held
  return (
    !!required || (!!leaf?.isNeeded && leaf.optionalAt > 0 && leaf.optionalAt <= depth && defaultValue === undefined)
  )
}

export const inputSchemaFor = (runtime: Runtime, path: Path, root: Keys): JSONSchema =>
  documentOf((embed) => {
    function objectOf(keys: Keys, above: string[]): JSONSchema {
      const schemaOf = (key: string, held: Param | Keys): JSONSchema =>
        held instanceof Map ? objectOf(held, [...above, key]) : inputSchemaOf(runtime, path, held, embed)
      const required = [...keys].filter(([, held]) => isNeeded(held, above.length)).map(([key]) => key)
      const shape = [...keys.values()].map((held) => (held as Param).shape).find(Boolean)
      const description = above.length > 0 && shape?.descriptionAt(above)
      return {
        ...(description && { description }),
        type: 'object',
        properties: Object.fromEntries([...keys].map(([key, held]) => [key, schemaOf(key, held)])),
        ...(required.length > 0 && { required }),
        additionalProperties: false,
      }
    }
    return objectOf(root, [])
  })

/** Whether reading JSON may have rounded this number. From 1e21 on, one is not written in digits, and is meant roughly. */
const isRounded = (part: unknown): boolean =>
  typeof part === 'number' &&
  Math.abs(part) > Number.MAX_SAFE_INTEGER &&
  (Math.abs(part) < 1e21 || !Number.isFinite(part))

/** What is wrong with data whatever it is meant for, as it would be in a config file. */
function faultIn(data: unknown): string | undefined {
  let parts = [data]
  for (let level = 0; parts.length > 0; level++) {
    if (level > MAX_LEVELS) return `is nested deeper than ${MAX_LEVELS} levels`
    if (parts.some(isRounded)) return 'has a number that is too large to hold exactly; send it as text'
    parts = parts.flatMap((part) => (typeof part === 'object' && part !== null ? Object.values(part) : []))
  }
  return undefined
}

/** Matches an agent's input to these keys. What is not offered is refused in the same words as what does not exist. */
export function readInput(
  root: Keys,
  input: Record<string, unknown>,
): { entries: Map<Param, ConfigEntry>; problems: string[] } {
  const entries = new Map<Param, ConfigEntry>()
  const problems: string[] = []

  function read(keys: Keys, section: Record<string, unknown>, prefix: string): void {
    for (const [key, data] of Object.entries(section)) {
      if (problems.length >= MAX_PROBLEMS) return
      const held = keys.get(key)
      const name = quote(prefix + key)
      if (!held) problems.push(`This tool does not take ${name}.${didYouMean(suggest(key, [...keys.keys()]))}`)
      else if (!(held instanceof Map)) {
        const isAbsent = data === null && !held.leaf?.isNullable
        const fault = faultIn(data)
        if (fault) problems.push(`${name} ${fault}.`)
        else if (!isAbsent) entries.set(held, { ...entryFor(held, data, '', false), isOfCall: true })
      } else if (isSection(data)) read(held, data, `${prefix}${key}.`)
      else if (data !== null) problems.push(`${name} must hold an object.`)
    }
  }

  read(root, input, '')
  return { entries, problems }
}

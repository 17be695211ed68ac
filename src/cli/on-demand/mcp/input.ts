import { quote } from '../../../common/quote.js'
import type { JSONSchema } from '../../../common/standard-schema.js'
import { didYouMean, suggest } from '../../../common/suggest.js'
import type { Path } from '../../model/command.js'
import { labelOf, type Param } from '../../model/params/param.js'
import type { ConfigEntry } from '../../parse/resolve/sources.js'
import type { Runtime } from '../../run/runtime.js'
import { isSection } from '../config/data.js'
import { entryFor } from '../config/match.js'
import { documentOf } from '../documents/relocate.js'
import { inputSchemaOf } from '../json/schemas.js'

// A tool's input: one closed object of values by key, nested as in a config file.

const MAX_PROBLEMS = 20
const MAX_LEVELS = 100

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

/** Whether a key has to be there whenever the object that holds it is, `depth` keys down. */
function isNeeded(entry: Param | Keys, depth: number): boolean {
  if (entry instanceof Map) return [...entry.values()].some((inner) => isNeeded(inner, depth))
  const { required, leaf, defaultValue = entry.defaultFrom } = entry
  return (
    !!required || (!!leaf?.isNeeded && leaf.optionalAt > 0 && leaf.optionalAt <= depth && defaultValue === undefined)
  )
}

export function inputSchemaFor(runtime: Runtime, path: Path, root: Keys): JSONSchema {
  return documentOf((embed) => {
    function objectOf(keys: Keys, above: string[]): JSONSchema {
      const schemaOf = (key: string, entry: Param | Keys): JSONSchema =>
        entry instanceof Map ? objectOf(entry, [...above, key]) : inputSchemaOf(runtime, path, entry, embed)
      const required = [...keys].filter(([, entry]) => isNeeded(entry, above.length)).map(([key]) => key)
      const shape = [...keys.values()].map((entry) => (entry as Param).shape).find(Boolean)
      const description = above.length > 0 && shape?.descriptionAt(above)
      return {
        ...(description && { description }),
        type: 'object',
        properties: Object.fromEntries([...keys].map(([key, entry]) => [key, schemaOf(key, entry)])),
        ...(required.length > 0 && { required }),
        additionalProperties: false,
      }
    }
    return objectOf(root, [])
  })
}

/** Whether reading JSON may have rounded this number. From 1e21 on, one is not written in digits, and is meant roughly. */
function isRounded(part: unknown): boolean {
  return (
    typeof part === 'number' &&
    Math.abs(part) > Number.MAX_SAFE_INTEGER &&
    (Math.abs(part) < 1e21 || !Number.isFinite(part))
  )
}

/** What is wrong with data whatever it is meant for, as it would be in a config file. */
function problemIn(data: unknown): string | undefined {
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
      const entry = keys.get(key)
      const name = quote(prefix + key)
      if (!entry) problems.push(`This tool does not take ${name}.${didYouMean(suggest(key, [...keys.keys()]))}`)
      else if (!(entry instanceof Map)) {
        const isAbsent = data === null && !entry.leaf?.isNullable
        const problem = problemIn(data)
        if (problem) problems.push(`${name} ${problem}.`)
        else if (!isAbsent) entries.set(entry, { ...entryFor(entry, data, '', false), isOfCall: true })
      } else if (isSection(data)) read(entry, data, `${prefix}${key}.`)
      else if (data !== null) problems.push(`${name} must hold an object.`)
    }
  }

  read(root, input, '')
  return { entries, problems }
}

import { readBoolean } from '../../../common/from-text.js'
import type { Masker } from '../../../common/mask.js'
import { quote } from '../../../common/quote.js'
import { didYouMean, suggest } from '../../../common/suggest.js'
import { profileOf } from '../../../jstc/for-cli/internal.js'
import type { Path } from '../../model/command.js'
import { type Param, setOwnKey } from '../../model/params/param.js'
import type { ConfigEntry } from '../../parse/resolve/sources.js'
import type { Runtime } from '../../run/runtime.js'
import { isSection } from '../config/data.js'
import { entryFor } from '../config/match.js'
import { isOffHidden, isPlainFlag } from '../json/schemas.js'
import { type Keys, namesOf } from './keys.js'

// Reads a tool's input: one closed object of values by key, nested as in a config file.

const MAX_PROBLEMS = 20
const MAX_LEVELS = 100

type Section = Record<string, unknown>

/** Whether reading JSON may have rounded this number. From 1e21 on, one is not written in digits, and is meant roughly. */
function mayBeRounded(part: unknown): boolean {
  const size = typeof part === 'number' ? Math.abs(part) : 0
  return size > Number.MAX_SAFE_INTEGER && (size < 1e21 || size === Infinity)
}

/** Whether a param takes a long run of digits as text. A number does not: it would be rounded all the same. */
function takesDigits(runtime: Runtime, path: Path, param: Param): boolean {
  const type = runtime.typeAt(path, param)
  if (param.parse || !type)
    return !!param.parse || !(param.choices || param.schema || isPlainFlag(param) || param.count)
  const profile = profileOf(type)
  const { domains } = profile.record ?? profile
  return domains.has('bigint') || type.is(`${2n ** 64n}`) || type.is([`${2n ** 64n}`])
}

/** What is wrong with data whatever the param's checks say of it. */
function problemIn(runtime: Runtime, path: Path, param: Param, data: unknown): string | undefined {
  const isOff = data === false || (isPlainFlag(param) && typeof data !== 'object' && readBoolean(`${data}`) === false)
  if (isOff && isOffHidden(path, param)) return 'cannot be false'
  let parts = [data]
  for (let level = 0; parts.length > 0; level++) {
    if (level > MAX_LEVELS) return `is nested deeper than ${MAX_LEVELS} levels`
    if (parts.some(mayBeRounded)) {
      const hint = level < 2 && takesDigits(runtime, path, param) ? 'send it as text' : `the limit is ${2 ** 53 - 1}`
      return `has a number that is too large to hold exactly; ${hint}`
    }
    parts = parts.flatMap((part) => (typeof part === 'object' && part !== null ? Object.values(part) : []))
  }
  return undefined
}

/** An agent's input, matched to a tool's keys. */
export interface Input {
  entries: Map<Param, ConfigEntry>
  /** The same input under the params' own keys, in place of the names that were offered. */
  byKey: Section
  problems: string[]
}

/** Matches an agent's input to a tool's keys. What is not offered is refused in the same words as what does not exist. */
export function readInput(runtime: Runtime, path: Path, root: Keys, input: Section, mask: Masker): Input {
  const entries = new Map<Param, ConfigEntry>()
  const problems: string[] = []

  function read(keys: Keys, section: Section, prefix: string): Section {
    const keysByName = new Map([...namesOf(keys)].map(([key, name]) => [name, key]))
    const byKey: Section = {}
    for (const [name, data] of Object.entries(section)) {
      if (problems.length >= MAX_PROBLEMS) break
      const key = keysByName.get(name) ?? name
      const entry = keys.get(key)
      const shown = quote(prefix + (entry ? name : mask(name)))
      if (!entry) problems.push(`This tool does not take ${shown}.${didYouMean(suggest(name, [...keysByName.keys()]))}`)
      else if (Object.hasOwn(byKey, key)) problems.push(`${shown} is given twice, under two spellings.`)
      else if (!(entry instanceof Map)) {
        const isAbsent = data === null && !entry.leaf?.isNullable
        const problem = problemIn(runtime, path, entry, data)
        if (problem) problems.push(`${shown} ${problem}.`)
        else if (!isAbsent) entries.set(entry, { ...entryFor(entry, data, '', false), isOfCall: true })
        setOwnKey(byKey, key, data)
      } else if (isSection(data)) setOwnKey(byKey, key, read(entry, data, `${prefix}${name}.`))
      else if (data !== null) problems.push(`${shown} must hold an object.`)
    }
    return byKey
  }

  return { byKey: read(root, input, ''), entries, problems }
}

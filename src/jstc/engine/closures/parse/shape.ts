import { setKey } from '../../../base/containers.js'
import { type Dictionary, isOwn, map, objectPrototype } from '../../../base/intrinsics.js'
import { readAny } from '../../../base/protection.js'
import { isKeyed } from '../../../definition/builtins/brands.js'
import type { Field, Shape } from '../../../definition/tree/node.js'
import { extraKeysFinder, isMissing } from '../../access.js'
import { enter, type FastRun, giveUp } from '../../fast-run.js'
import { FAILED } from '../../results.js'
import { NO_SHORTCUT, passes, shortcutOf } from '../check/test.js'
import { entryAdder } from './collections.js'
import type { Convert, Converters } from './convert.js'

interface FieldConvert extends Field {
  shortcut: number
  convert: Convert
  /** Whether plain assignment makes the key an own property. */
  isAssignable: boolean
}

/** An object with this many other keys costs more to enumerate than to look up. */
const MAX_SKIPPED = 64

export function shapeConverter(node: Shape, converters: Converters): Convert {
  const { protection } = converters.plan
  const { read, has } = protection
  const { coercion, unknownKeys, countsDrops } = converters.mode
  const direct = read === readAny
  const fields = map(
    node.fields,
    ({ key, optional, absence, isBlank, of }): FieldConvert => ({
      key,
      optional,
      absence,
      isBlank,
      of,
      shortcut: coercion ? NO_SHORTCUT : shortcutOf(of),
      convert: converters.ofPart(of),
      isAssignable: direct && !(key in objectPrototype),
    }),
  )
  const extraKeys = extraKeysFinder(node)
  const addRest = node.rest && entryAdder(node.rest, converters)
  const policy = node.exact ? 'refuse' : node.rest ? 'keep' : unknownKeys
  const ignoresExtra = policy === 'strip' && !countsDrops

  let enumerates = direct

  function addExtra(value: object, result: object, levelsLeft: number, run: FastRun): unknown {
    const extra = extraKeys(value)
    enter(value, extra.length, levelsLeft, run)
    if (policy === 'refuse') return extra.length > 0 ? FAILED : result
    if (policy === 'strip') run.dropped += extra.length
    for (let index = 0; policy === 'keep' && index < extra.length; index++) {
      const part = read(value, extra[index])
      if (!addRest) setKey(result, extra[index], part)
      else if (!addRest(result, extra[index], part, levelsLeft, run)) return FAILED
    }
    return result
  }

  /** Adds a field, of which `part` was read. Returns whether it passed. */
  function addField(
    result: Dictionary,
    field: FieldConvert,
    part: unknown,
    value: object,
    levelsLeft: number,
    run: FastRun,
  ): boolean {
    if (field.isBlank?.(part)) return true
    const wasBlank = coercion !== undefined && converters.isBlank(field.of, part)
    let converted: unknown
    if (part !== undefined && !wasBlank) converted = field.convert(part, levelsLeft - 1, run)
    else {
      if (!field.optional) {
        const isAbsent = wasBlank ? field.absence !== 'filled' : isMissing(field, value, protection)
        if (isAbsent && !coercion?.fills(converters.plan, field.of, wasBlank)) return false
        converted = field.convert(undefined, levelsLeft - 1, run)
      }
      if (converted === undefined && (coercion || !has(value, field.key))) return true
    }
    if (converted === FAILED) return false
    if (field.isAssignable) result[field.key] = converted
    else setKey(result, field.key, converted)
    return true
  }

  return (value, levelsLeft, run) => {
    if (!isKeyed(value)) return FAILED
    enter(value, fields.length, levelsLeft, run)
    const result: Dictionary = {}
    let next = 0
    // As in a check, fields that come in their written order are taken from an enumeration, which is much quicker.
    if (enumerates && value.constructor === Object) {
      let skipped = 0
      for (const key in value) {
        if (!isOwn(value, key)) break
        if (next === fields.length || fields[next].key !== key) {
          if (++skipped < MAX_SKIPPED) continue
          enumerates = false
          break
        }
        const field = fields[next++]
        const part = (value as Dictionary)[key]
        if (
          field.shortcut !== NO_SHORTCUT &&
          field.isAssignable &&
          passes(field.shortcut, giveUp, part, levelsLeft, run)
        )
          result[key] = part
        else if (!addField(result, field, part, value, levelsLeft, run)) return FAILED
      }
    }
    for (; next < fields.length; next++) {
      const field = fields[next]
      const part = direct && isOwn(value, field.key) ? (value as Dictionary)[field.key] : read(value, field.key)
      if (!addField(result, field, part, value, levelsLeft, run)) return FAILED
    }
    return ignoresExtra ? result : addExtra(value, result, levelsLeft, run)
  }
}

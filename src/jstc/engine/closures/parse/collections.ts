import { BaseMap, BaseSet, mapSet, setAdd, setKey } from '../../../base/containers.js'
import { BaseArray, isArray, map } from '../../../base/intrinsics.js'
import { readAny } from '../../../base/protection.js'
import type { Collection, List, Node } from '../../../definition/tree/node.js'
import { entryOf, keysOf, numericKey } from '../../access.js'
import { enter, type FastRun, giveUp } from '../../fast-run.js'
import { FAILED, keyFrom, MAX_PRESIZED } from '../../results.js'
import { NO_SHORTCUT, passes, shortcutOf } from '../check/test.js'
import { type Convert, type Converters, traceOn } from './convert.js'

/** Adds an entry of a record, or of a shape's rest. Returns whether it passed. */
type AddEntry = (result: object, key: PropertyKey, part: unknown, levelsLeft: number, run: FastRun) => boolean

export function entryAdder(node: Node, converters: Converters): AddEntry {
  const convert = converters.ofPart(node)
  const { coercion } = converters.mode
  return (result, key, part, levelsLeft, run) => {
    if (converters.isBlank(node, part)) return true
    const converted = convert(part, levelsLeft - 1, run)
    if (converted === FAILED) return false
    if (!coercion || part !== undefined || converted !== undefined) setKey(result, key, converted)
    return true
  }
}

export function listConverter({ items, required, filled = required, rest }: List, converters: Converters): Convert {
  const { read, readItem } = converters.plan.protection
  const { coercion } = converters.mode
  const direct = read === readAny
  const converts = map(items, converters.ofPart)
  const convertRest = rest && converters.ofPart(rest)
  const shortcut = rest && !coercion ? shortcutOf(rest) : NO_SHORTCUT
  return (value, levelsLeft, run) => {
    if (!isArray(value)) return FAILED
    const { length } = value
    if (length < required || (!rest && length > items.length)) return FAILED
    enter(value, length, levelsLeft, run)
    const result: unknown[] = new BaseArray(length > MAX_PRESIZED ? 0 : length)
    const count = length < filled ? filled : length
    for (let index = 0; index < count; index++) {
      const isFixed = index < items.length
      let item = index >= length ? undefined : direct ? value[index] : readItem(value, index)
      if (!isFixed && shortcut !== NO_SHORTCUT && passes(shortcut, giveUp, item, levelsLeft, run)) {
        result[index] = item
        continue
      }
      if (coercion && converters.isBlank(isFixed ? items[index] : (rest as Node), item)) item = undefined
      if (!isFixed) item = (convertRest as Convert)(item, levelsLeft - 1, run)
      else if (item !== undefined || index < filled) item = converts[index](item, levelsLeft - 1, run)
      if (item === FAILED) return FAILED
      result[index] = item
    }
    return result
  }
}

function recordConverter(node: Collection, converters: Converters): Convert {
  const { read } = converters.plan.protection
  const convertKey = converters.in(converters.mode.with({ coercion: undefined })).of(node.key as Node)
  const addEntry = entryAdder(node.of, converters)
  return (value, levelsLeft, run) => {
    if (!node.base.test(value)) return FAILED
    const keys = keysOf(node, value as object) as string[]
    enter(value, keys.length, levelsLeft, run)
    const result = {}
    for (let index = 0; index < keys.length; index++) {
      const key = keys[index]
      let parsed = convertKey(key, levelsLeft - 1, run)
      if (parsed === FAILED && numericKey(node, key) !== key) parsed = convertKey(+key, levelsLeft - 1, run)
      if (parsed === FAILED) return FAILED
      if (converters.mode.isTraced) traceOn(run).noteKey(node, key, keyFrom(parsed, key))
      if (!addEntry(result, keyFrom(parsed, key), read(value as object, key), levelsLeft, run)) return FAILED
    }
    return result
  }
}

export function collectionConverter(node: Collection, converters: Converters): Convert {
  if (node.base.text === 'Record') return recordConverter(node, converters)
  const convertKey = node.key && converters.ofPart(node.key)
  const convert = converters.ofPart(node.of)
  return (value, levelsLeft, run) => {
    if (!node.base.test(value)) return FAILED
    const keys = keysOf(node, value as object)
    enter(value, keys.length, levelsLeft, run)
    const result = convertKey ? new BaseMap() : new BaseSet()
    for (let index = 0; index < keys.length; index++) {
      const key = convertKey ? convertKey(keys[index], levelsLeft - 1, run) : keys[index]
      if (key === FAILED) return FAILED
      if (converters.mode.isTraced) traceOn(run).noteKey(node, keys[index], key)
      const part = entryOf(node, value as object, keys[index], converters.plan.protection)
      const converted = convert(converters.isBlank(node.of, part) ? undefined : part, levelsLeft - 1, run)
      if (converted === FAILED) return FAILED
      if (convertKey) mapSet(result, key, converted)
      else setAdd(result, converted)
    }
    return result
  }
}

import { BaseArray, type Dictionary, isArray, isOwn, map, objectPrototype, Table } from '../base/intrinsics.js'
import { readAny } from '../base/protection.js'
import { isKeyed, isObject } from '../builtins/brands.js'
import { enter, passes, shortcutOf, type Test } from '../check/closure-parts.js'
import { closureOf } from '../check/closures.js'
import { giveUp, type Meter } from '../check/meter.js'
import type { Plan } from '../definition/link.js'
import { compareToRange, entryOf, extraKeysFinder, isMissing, keysOf, numericKey } from '../explain/access.js'
import {
  type Collection,
  type Effect,
  type Field,
  type Leaf,
  type List,
  type Node,
  type Shape,
  type Union,
  unlinked,
} from '../tree/node.js'
import { nestedPlanOf } from '../type/inside.js'
import { memberByTag, type ParseSettings } from './careful.js'
import { candidatesOf, hasRivals, mayDropKeys, mergeResults } from './overlap.js'
import {
  BaseMap,
  BaseSet,
  FAILED,
  MAX_PRESIZED,
  mapSet,
  pipeOf,
  satisfies,
  setAdd,
  setKey,
  transformed,
} from './results.js'

/** A fast parse: the result, or `FAILED`. As a `Test`, it throws when it cannot decide. */
export type Convert = (value: unknown, room: number, meter: Meter) => unknown

/** The closures of one plan, each made when it is first asked for. */
export interface Converters {
  /** For a value that is met at a new place, and so may need coercing. */
  ofPart(node: Node): Convert
  /** For a value as it is. */
  of(node: Node): Convert
  /** The check of a node. */
  testOf(node: Node): Test
}

interface FieldConvert extends Field {
  shortcut: number
  convert: Convert
  /** Whether plain assignment makes the key an own property. */
  isAssignable: boolean
}

/** An object with this many other keys costs more to enumerate than to look up. */
const MAX_SKIPPED = 64

/** What another schema's work on an object counts as, so that the meter soon sees one that keeps coming back. */
const FOREIGN_STEPS = 128

/** Converts as a member of a union, or as one of several readings: a failure leaves no dropped key counted. */
function attempt(convert: Convert, value: unknown, room: number, meter: Meter): unknown {
  const { dropped } = meter
  const result = convert(value, room, meter)
  if (result === FAILED) meter.dropped = dropped
  return result
}

/** The first tier of a parser. */
export function convertersOf(plan: Plan, settings: ParseSettings): Converters {
  const { protection } = plan
  const { read, readItem, has } = protection
  const { unknownKeys, coercion } = settings
  const direct = read === readAny
  const built = new Table<Node, Convert>()
  const tests = new Table<Node, Test>()
  const testOf = (node: Node): Test => closureOf(plan, node, tests)
  const isBlank = (node: Node, value: unknown): boolean => value === '' && !!coercion?.isBlank(plan, node, value)

  function leaf(node: Leaf): Convert {
    const { test, foreign } = node
    if (!foreign) return (value) => (test(value) ? value : FAILED)
    if (nestedPlanOf(node)) return nestedType(node)
    return (value, _, meter) => {
      if (isObject(value)) enter(value, FOREIGN_STEPS, 1, meter)
      const outcome = foreign.validate(value)
      return outcome.issues ? FAILED : outcome.value
    }
  }

  /** A `Type` of another checker has its own plan, which may change. What is thrown there follows its level. */
  function nestedType(node: Leaf): Convert {
    let latest: Plan | undefined
    let convert: Convert
    return (value, _, meter) => {
      const nested = nestedPlanOf(node) as Plan
      if (nested !== latest) convert = nested.isTangled ? giveUp : convertersOf(nested, settings).of(nested.root)
      latest = nested
      try {
        return convert(value, nested.maxDepth, meter)
      } catch {
        return giveUp()
      }
    }
  }

  function shape(node: Shape): Convert {
    const fields = map(
      node.fields,
      ({ key, optional, absence, of: inner }): FieldConvert => ({
        key,
        optional,
        absence,
        of: inner,
        shortcut: coercion ? 0 : shortcutOf(inner),
        convert: ofPart(inner),
        isAssignable: direct && !(key in objectPrototype),
      }),
    )
    const extraKeys = extraKeysFinder(node)
    const convertRest = node.rest && ofPart(node.rest)
    const policy = node.exact ? 'refuse' : node.rest ? 'keep' : unknownKeys

    let enumerates = direct

    function addExtra(value: object, result: object, room: number, meter: Meter): unknown {
      const extra = extraKeys(value)
      enter(value, extra.length, room, meter)
      if (policy === 'refuse') return extra.length > 0 ? FAILED : result
      if (policy === 'strip') meter.dropped += extra.length
      for (let index = 0; policy === 'keep' && index < extra.length; index++) {
        const part = read(value, extra[index])
        if (!convertRest) setKey(result, extra[index], part)
        else if (!addEntry(result, extra[index], part, node.rest as Node, convertRest, room, meter)) return FAILED
      }
      return result
    }

    /** Adds a field, of which `part` was read. Returns whether it passed. */
    function addField(
      result: Dictionary,
      field: FieldConvert,
      part: unknown,
      value: object,
      room: number,
      meter: Meter,
    ): boolean {
      const wasBlank = coercion !== undefined && isBlank(field.of, part)
      let converted: unknown
      if (part !== undefined && !wasBlank) converted = field.convert(part, room - 1, meter)
      else {
        if (!field.optional) {
          if (wasBlank ? field.absence !== 'filled' : isMissing(field, value, protection)) return false
          converted = field.convert(undefined, room - 1, meter)
        }
        if (converted === undefined && (coercion || !has(value, field.key))) return true
      }
      if (converted === FAILED) return false
      if (field.isAssignable) result[field.key] = converted
      else setKey(result, field.key, converted)
      return true
    }

    return (value, room, meter) => {
      if (!isKeyed(value)) return FAILED
      enter(value, fields.length, room, meter)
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
          if (field.shortcut !== 0 && field.isAssignable && passes(field.shortcut, giveUp, part, room, meter))
            result[key] = part
          else if (!addField(result, field, part, value, room, meter)) return FAILED
        }
      }
      for (; next < fields.length; next++) {
        const field = fields[next]
        const part = direct && isOwn(value, field.key) ? (value as Dictionary)[field.key] : read(value, field.key)
        if (!addField(result, field, part, value, room, meter)) return FAILED
      }
      return policy === 'strip' && meter.dropped < 0 ? result : addExtra(value, result, room, meter)
    }
  }

  /** Adds an entry of a record, or of a shape's rest. Returns whether it passed. */
  function addEntry(
    result: object,
    key: string,
    part: unknown,
    node: Node,
    convert: Convert,
    room: number,
    meter: Meter,
  ): boolean {
    if (isBlank(node, part)) return true
    const converted = convert(part, room - 1, meter)
    if (converted === FAILED) return false
    if (!coercion || part !== undefined || converted !== undefined) setKey(result, key, converted)
    return true
  }

  function list({ items, required, rest }: List): Convert {
    const converts = map(items, ofPart)
    const convertRest = rest && ofPart(rest)
    const shortcut = rest && !coercion ? shortcutOf(rest) : 0
    return (value, room, meter) => {
      if (!isArray(value)) return FAILED
      const { length } = value
      if (length < required || (!rest && length > items.length)) return FAILED
      enter(value, length, room, meter)
      const result: unknown[] = new BaseArray(length > MAX_PRESIZED ? 0 : length)
      for (let index = 0; index < length; index++) {
        const isFixed = index < items.length
        let item = direct ? value[index] : readItem(value, index)
        if (!isFixed && shortcut !== 0 && passes(shortcut, giveUp, item, room, meter)) {
          result[index] = item
          continue
        }
        if (coercion && isBlank(isFixed ? items[index] : (rest as Node), item)) item = undefined
        if (!isFixed) item = (convertRest as Convert)(item, room - 1, meter)
        else if (item !== undefined || index < required) item = converts[index](item, room - 1, meter)
        if (item === FAILED) return FAILED
        result[index] = item
      }
      return result
    }
  }

  function collection(node: Collection): Convert {
    const kind = node.base.text
    const keyTest = kind === 'Record' && testOf(node.key as Node)
    const convertKey = kind === 'Map' && ofPart(node.key as Node)
    const convert = ofPart(node.of)
    return (value, room, meter) => {
      if (!node.base.test(value)) return FAILED
      const keys = keysOf(node, value as object)
      enter(value, keys.length, room, meter)
      const result = keyTest ? {} : convertKey ? new BaseMap() : new BaseSet()
      for (let index = 0; index < keys.length; index++) {
        const key = convertKey ? convertKey(keys[index], room - 1, meter) : keys[index]
        if (key === FAILED) return FAILED
        if (keyTest && !keyTest(key, room - 1, meter) && !keyTest(numericKey(node, key), room - 1, meter)) return FAILED
        const part = entryOf(node, value as object, keys[index], protection)
        if (keyTest) {
          if (addEntry(result, key as string, part, node.of, convert, room, meter)) continue
          return FAILED
        }
        const converted = convert(isBlank(node.of, part) ? undefined : part, room - 1, meter)
        if (converted === FAILED) return FAILED
        if (convertKey) mapSet(result, key, converted)
        else setAdd(result, converted)
      }
      return result
    }
  }

  function union(node: Union): Convert {
    const members = map(candidatesOf(node), (member) => ({ convert: of(member), mayDrop: mayDropKeys(member) }))
    const competes = unknownKeys === 'strip' && hasRivals(node)

    function fewestDropped(value: unknown, room: number, meter: Meter): unknown {
      const before = meter.dropped
      let best: unknown = FAILED
      let fewest = Infinity
      for (let index = 0; index < members.length && fewest > 0; index++) {
        if (best !== FAILED && !members[index].mayDrop) continue
        meter.dropped = 0
        const result = members[index].convert(value, room, meter)
        if (result === FAILED || meter.dropped >= fewest) continue
        best = result
        fewest = meter.dropped
      }
      meter.dropped = before < 0 || best === FAILED ? before : before + fewest
      return best
    }

    return (value, room, meter) => {
      let tagged: Node | undefined
      try {
        tagged = node.tags && memberByTag(plan, node, value, coercion)
      } catch {
        giveUp()
      }
      let result = tagged ? attempt(of(tagged), value, room, meter) : FAILED
      if (result === FAILED && competes && isObject(value)) return fewestDropped(value, room, meter)
      for (let index = 0; result === FAILED && index < members.length; index++) {
        result = attempt(members[index].convert, value, room, meter)
      }
      return result
    }
  }

  function intersection(members: Node[]): Convert {
    const converts = map(members, of)
    return (value, room, meter) => {
      // Which keys no member knows is for the careful walk to say.
      if (isObject(value) && (unknownKeys === 'refuse' || meter.dropped >= 0)) giveUp()
      let result = value
      for (let index = 0; index < converts.length; index++) {
        const next = converts[index](value, room, meter)
        if (next === FAILED) return FAILED
        if (next !== value) result = result === value ? next : mergeResults(value, result, next, protection)
      }
      return result
    }
  }

  function effect(node: Effect): Convert {
    const { action, output } = node
    const convert = of(node.of)
    switch (action.form) {
      case 'withDefault':
        return (value, room, meter) => convert(value === undefined ? action.create() : value, room, meter)
      case 'refine':
        return (value, room, meter) => {
          const result = convert(value, room, meter)
          return result !== FAILED && satisfies(action, result, protection) ? result : FAILED
        }
      case 'transform': {
        const test = output && testOf(output)
        const pipe = pipeOf(node) && of(output as Node)
        return (value, room, meter) => {
          const parsed = convert(value, room, meter)
          const result = parsed === FAILED ? FAILED : transformed(action, parsed, protection)
          if (pipe && result !== FAILED) return pipe(result, room, meter)
          return result === FAILED || (test && !test(result, room, meter)) ? FAILED : result
        }
      }
    }
  }

  function create(node: Node): Convert {
    switch (node.kind) {
      case 'leaf':
        return leaf(node)
      case 'shape':
        return shape(node)
      case 'list':
        return list(node)
      case 'collection':
        return collection(node)
      case 'union':
        return union(node)
      case 'intersection':
        return intersection(node.members)
      case 'effect':
        return effect(node)
      case 'range': {
        const convert = of(node.of)
        return (value, room, meter) => {
          const result = convert(value, room, meter)
          return result !== FAILED && compareToRange(node, value) === 0 ? result : FAILED
        }
      }
      case 'ref':
      case 'note':
        return of(node.of)
      case 'name':
      case 'foreign':
        return unlinked(node)
    }
  }

  function of(node: Node): Convert {
    let convert = built.get(node) as Convert
    if (!convert) {
      // Parts that lead back to this node get a forwarder, since its closure does not exist yet.
      built.set(node, (value, room, meter) => convert(value, room, meter))
      convert = create(node)
      built.set(node, convert)
    }
    return convert
  }

  function ofPart(node: Node): Convert {
    const convert = of(node)
    if (!coercion) return convert
    return (value, room, meter) => {
      const readings = coercion.readingsOf(node, value)
      if (!readings) return convert(value, room, meter)
      let result: unknown = FAILED
      for (let index = 0; result === FAILED && index < readings.length; index++) {
        result = attempt(convert, readings[index], room, meter)
      }
      return result
    }
  }

  return { of, ofPart, testOf }
}

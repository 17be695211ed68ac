import { type Dictionary, every, filter, isOwn, map } from '../../../base/intrinsics.js'
import { type Protection, readAny } from '../../../base/protection.js'
import { isKeyed } from '../../../definition/builtins/brands.js'
import type { Field, Node, Shape } from '../../../definition/tree/node.js'
import { extraKeysFinder, isMissing } from '../../access.js'
import { enter } from '../../fast-run.js'
import { passes, shortcutOf, type Test } from './test.js'

/** The fields that one small integer can keep track of. */
const MAX_BITS = 30
/** An object with more keys than this costs more to enumerate than to look up. */
const MAX_ENUMERATED = 64

const lowestBitOf = (bits: number): number => bits & -bits

interface FieldTest extends Omit<Field, 'of'> {
  /** Its bit in the set of fields that are still to be seen; 0 beyond `MAX_BITS`. */
  bit: number
  shortcut: number
  test: Test
}

function unlessBlank(isBlank: (value: unknown) => boolean, test: Test): Test {
  return (value, levelsLeft, run) => isBlank(value) || test(value, levelsLeft, run)
}

/** The closure for the keys that a shape does not list. Without `restTest`, there may be none. */
function otherKeysClosure(node: Shape, { read }: Protection, restTest: Test | undefined): Test {
  const extraKeysOf = extraKeysFinder(node)
  return (value, levelsLeft, run) => {
    const extra = extraKeysOf(value as object)
    if (!restTest) return extra.length === 0
    enter(value, extra.length, levelsLeft, run)
    return every(extra, (key) => restTest(read(value as object, key), levelsLeft - 1, run))
  }
}

/**
 * The closure of a shape. Code that serves every shape is slow to look keys up, but the engine hands out an object's
 * own keys and values in order at almost no cost. So fields are taken from an enumeration, and only the rest looked up.
 */
export function shapeClosure(node: Shape, protection: Protection, build: (node: Node) => Test): Test {
  const { read, trusting } = protection
  const fields = map(
    node.fields,
    ({ key, optional, absence, isBlank, of }, index): FieldTest => ({
      key,
      optional,
      absence,
      bit: index < MAX_BITS ? 1 << index : 0,
      shortcut: shortcutOf(of),
      test: isBlank ? unlessBlank(isBlank, build(of)) : build(of),
    }),
  )
  const othersTest = (node.exact || node.rest) && otherKeysClosure(node, protection, node.rest && build(node.rest))
  const allBits = fields.length < MAX_BITS ? (1 << fields.length) - 1 : 2 ** MAX_BITS - 1
  /** The field that last stood at each position, since one source's objects list their keys alike. */
  let order: FieldTest[] | undefined = read === readAny ? fields : undefined

  function learnOrder(position: number, key: string): FieldTest | undefined {
    let index = 0
    while (index < fields.length && fields[index].key !== key) index++
    if (index === fields.length || !order) return undefined
    if (order === fields) order = filter(fields, () => true)
    while (order.length < position) order[order.length] = fields[index]
    order[position] = fields[index]
    return fields[index]
  }

  return (value, levelsLeft, run) => {
    if (!isKeyed(value)) return false
    enter(value, fields.length, levelsLeft, run)
    let unseen = allBits
    // This keeps typed arrays out. Any read by name also updates an object whose layout is stale, one of which would
    // otherwise slow this loop for good.
    if (order !== undefined && value.constructor === Object) {
      let position = 0
      for (const key in value) {
        if (position === MAX_ENUMERATED) order = undefined
        if (order === undefined || !isOwn(value, key)) break
        const field =
          position < order.length && order[position].key === key ? order[position] : learnOrder(position, key)
        position++
        if (field === undefined || field.bit === 0) continue
        // Where exceptions propagate, the order in which fields are checked shows, so it must be the written one.
        if (trusting && field.bit !== lowestBitOf(unseen)) break
        unseen &= ~field.bit
        const part = (value as Dictionary)[key]
        if (part === undefined && field.optional) continue
        if (part === undefined && field.absence === 'stated') return false
        if (!passes(field.shortcut, field.test, part, levelsLeft - 1, run)) return false
      }
    }
    for (let index = unseen === 0 ? MAX_BITS : 0; index < fields.length; index++) {
      const field = fields[index]
      if (field.bit !== 0 && (unseen & field.bit) === 0) continue
      const part = read(value, field.key)
      if (part === undefined) {
        if (field.optional) continue
        if (isMissing(field, value, protection)) return false
      }
      if (!passes(field.shortcut, field.test, part, levelsLeft - 1, run)) return false
    }
    return !othersTest || othersTest(value, levelsLeft, run)
  }
}

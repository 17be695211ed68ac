import { isKeyed } from '../builtins/brands.js'
import { BOOLEAN, NUMBER, STRING } from '../builtins/keywords.js'
import type { Collection, List, Node, Shape, Union } from '../definition/node.js'
import { isArray, map, Table } from '../intrinsics.js'
import { readAny } from '../protection.js'
import { compareTo, entryOf, extraKeysFinder, keysOf, numericKey } from './access.js'
import type { Plan } from './link.js'
import { GIVE_UP, type Meter, sample } from './meter.js'

/** A fast check. `room` is how many more levels of nesting may be entered. It throws when it cannot decide. */
export type Test = (value: unknown, room: number, meter: Meter) => boolean

// The commonest parts are tested in place, which saves a call for each.
const shortcutOf = (node: Node): number => (node === STRING ? 1 : node === NUMBER ? 2 : node === BOOLEAN ? 3 : 0)

function passes(shortcut: number, test: Test, value: unknown, room: number, meter: Meter): boolean {
  if (shortcut === 0) return test(value, room, meter)
  if (shortcut === 1) return typeof value === 'string'
  return shortcut === 2 ? typeof value === 'number' && value >= -Infinity : typeof value === 'boolean'
}

function enter(value: unknown, steps: number, room: number, meter: Meter): void {
  if (room < 1) throw GIVE_UP
  meter.fuel -= steps + 1
  if (meter.fuel < 0) sample(meter, value)
}

/** The first tier: a function that gives the closure for any node of the plan. */
export function closuresOf({ protection }: Plan): (node: Node) => Test {
  const { read, has } = protection
  const built = new Table<Node, Test>()

  function shape(node: Shape): Test {
    const fields = map(node.fields, ({ key, optional, of }) => ({
      key,
      optional,
      shortcut: shortcutOf(of),
      test: build(of),
    }))
    const extraKeys = node.exact && extraKeysFinder(node)
    return (value, room, meter) => {
      if (!isKeyed(value)) return false
      enter(value, fields.length, room, meter)
      for (let index = 0; index < fields.length; index++) {
        const field = fields[index]
        const part = read(value, field.key)
        if (part === undefined) {
          if (field.optional) continue
          if (!has(value, field.key)) return false
        }
        if (!passes(field.shortcut, field.test, part, room - 1, meter)) return false
      }
      return !extraKeys || extraKeys(value).length === 0
    }
  }

  function list({ items, required, rest }: List): Test {
    const tests = map(items, build)
    const restTest = rest && build(rest)
    const shortcut = rest ? shortcutOf(rest) : 0
    const direct = read === readAny
    return (value, room, meter) => {
      if (!isArray(value)) return false
      const { length } = value
      if (length < required || (!restTest && length > tests.length)) return false
      enter(value, length, room, meter)
      for (let index = 0; index < length; index++) {
        const item = direct ? value[index] : read(value, index)
        if (index >= tests.length) {
          if (!passes(shortcut, restTest as Test, item, room - 1, meter)) return false
        } else if ((item !== undefined || index < required) && !tests[index](item, room - 1, meter)) return false
      }
      return true
    }
  }

  function collection(node: Collection): Test {
    const keyTest = node.key && build(node.key)
    const test = build(node.of)
    return (value, room, meter) => {
      if (!node.base.test(value)) return false
      const keys = keysOf(node, value as object)
      enter(value, keys.length, room, meter)
      for (let index = 0; index < keys.length; index++) {
        const key = keys[index]
        if (keyTest && !keyTest(key, room - 1, meter)) {
          const numeric = numericKey(node, key)
          if (numeric === key || !keyTest(numeric, room - 1, meter)) return false
        }
        if (!test(entryOf(node, value as object, key, protection), room - 1, meter)) return false
      }
      return true
    }
  }

  function union({ tag, tagged, untagged = [] }: Union): Test {
    const tests = map(untagged, build)
    const byTag = new Table<unknown, Test>()
    tagged?.forEach((member, literal) => {
      byTag.set(literal, build(member))
    })
    return (value, room, meter) => {
      for (let index = 0; index < tests.length; index++) if (tests[index](value, room, meter)) return true
      return tag !== undefined && isKeyed(value) && (byTag.get(read(value, tag))?.(value, room, meter) ?? false)
    }
  }

  function create(node: Node): Test {
    switch (node.kind) {
      case 'shape':
        return shape(node)
      case 'list':
        return list(node)
      case 'collection':
        return collection(node)
      case 'union':
        return union(node)
      case 'intersection': {
        const tests = map(node.members, build)
        return (value, room, meter) => {
          for (let index = 0; index < tests.length; index++) if (!tests[index](value, room, meter)) return false
          return true
        }
      }
      default: {
        const test = build((node as { of: Node }).of)
        if (node.kind !== 'range') return test
        return (value, room, meter) => test(value, room, meter) && compareTo(node, value) === 0
      }
    }
  }

  function build(node: Node): Test {
    if (node.kind === 'leaf') return node.test
    let test = built.get(node) as Test
    if (!test) {
      // Parts that lead back to this node get a forwarder, since its closure does not exist yet.
      built.set(node, (value, room, meter) => test(value, room, meter))
      test = create(node)
      built.set(node, test)
    }
    return test
  }

  return build
}

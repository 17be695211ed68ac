import { type Dictionary, isArray, map, push, Table } from '../base/intrinsics.js'
import { readAny } from '../base/protection.js'
import { isKeyed } from '../builtins/brands.js'
import type { Plan } from '../definition/link.js'
import { compareToRange, entryOf, keysOf, numericKey } from '../explain/access.js'
import type { Collection, Effect, Leaf, List, Node, Union } from '../tree/node.js'
import { unlinked } from '../tree/node.js'
import { enter, passes, shortcutOf, type Test } from './closure-parts.js'
import { shapeClosure } from './closure-shape.js'

/** Up to this many tags, comparing each in turn beats a table. */
const FEW_TAGS = 8

/** The part of an effect's behaviour that the fast tiers call. */
export interface FastBehaviour {
  /** `build` gives the closure of another node of the plan. */
  closureOf(plan: Plan, node: Effect, build: (node: Node) => Test): Test
}

/** The first tier: the closure for a node of the plan. `built` holds those made so far. */
export function closureOf(plan: Plan, root: Node, built: Table<Node, Test>): Test {
  const { protection } = plan
  const { read, readItem } = protection
  const direct = read === readAny

  function list({ items, required, rest }: List): Test {
    const tests = map(items, build)
    const restTest = rest && build(rest)
    const shortcut = rest ? shortcutOf(rest) : 0
    return (value, room, meter) => {
      if (!isArray(value)) return false
      const { length } = value
      if (length < required || (!restTest && length > tests.length)) return false
      enter(value, length, room, meter)
      for (let index = 0; index < length; index++) {
        const item = direct ? value[index] : readItem(value, index)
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
    const cases: { literal: unknown; test: Test }[] = []
    tagged?.forEach((member, literal) => {
      byTag.set(literal, build(member))
      push(cases, { literal, test: build(member) })
    })
    return (value, room, meter) => {
      for (let index = 0; index < tests.length; index++) if (tests[index](value, room, meter)) return true
      if (tag === undefined || !isKeyed(value)) return false
      // The member reads the tag again, by the full rules.
      const found = direct ? (value as Dictionary)[tag] : read(value, tag)
      if (cases.length > FEW_TAGS) return byTag.get(found)?.(value, room, meter) ?? false
      for (let index = 0; index < cases.length; index++) {
        if (cases[index].literal === found) return cases[index].test(value, room, meter)
      }
      return false
    }
  }

  function create(node: Exclude<Node, Leaf>): Test {
    switch (node.kind) {
      case 'shape':
        return shapeClosure(node, protection, build)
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
      case 'range': {
        const test = build(node.of)
        return (value, room, meter) => test(value, room, meter) && compareToRange(node, value) === 0
      }
      case 'effect':
        return (node.behaviour as unknown as FastBehaviour).closureOf(plan, node, build)
      case 'ref':
      case 'note':
        return build(node.of)
      case 'name':
      case 'foreign':
        return unlinked(node)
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

  return build(root)
}

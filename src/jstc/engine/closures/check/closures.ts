import { type Dictionary, isArray, map, push, SafeMap } from '../../../base/intrinsics.js'
import { readAny } from '../../../base/protection.js'
import { isKeyed } from '../../../definition/builtins/brands.js'
import type { ByTag, Collection, Leaf, List, Node, Strategy } from '../../../definition/tree/node.js'
import { unlinked } from '../../../definition/tree/node.js'
import type { Inside } from '../../../plan/inside.js'
import { madeOnce, type Plan } from '../../../plan/link.js'
import { nestedOf } from '../../../plan/queries.js'
import { compareToRange, entryOf, keysOf, numericKey } from '../../access.js'
import { enter, giveUp } from '../../fast-run.js'
import { FAILED } from '../../results.js'
import { shapeClosure } from './shape.js'
import { callNested, NO_SHORTCUT, passes, shortcutOf, type Test } from './test.js'

// The first tier of a check. Each node of the plan becomes one closure, which calls those of its parts and stops at the
// first that fails. Making them costs little, and a cold check by the careful walk alone would be 12 times slower.

/** Up to this many tags, comparing each in turn beats a table. */
const FEW_TAGS = 8

/** Whether a check has to go into a leaf's plan. A `Type` with no plan inside it cannot multiply the work. */
export function needsEntering(leaf: Leaf): boolean {
  const nested = nestedOf(leaf)
  try {
    return !!nested && (!!nested.parser || nested.link().plan.nests)
  } catch {
    // A later name may mend it.
    return true
  }
}

function nestedClosure({ link, parser }: Inside): Test {
  return (value, levelsLeft, run) => {
    const { plan } = link()
    if (plan.needsMemo) giveUp()
    if (parser) return callNested(parser.closureOf(plan), plan, value, levelsLeft, run) !== FAILED
    const test = madeOnce(plan, closureOf, () => closureOf(plan, plan.root, new SafeMap()))
    return callNested(test, plan, value, levelsLeft, run)
  }
}

/** The first tier: the closure for a node of the plan. `built` holds those made so far. */
export function closureOf(plan: Plan, root: Node, built: SafeMap<Node, Test>): Test {
  const { protection } = plan
  const { read, readItem } = protection
  const direct = read === readAny

  function list({ items, required, filled = required, rest }: List): Test {
    const tests = map(items, build)
    const restTest = rest && build(rest)
    const shortcut = rest ? shortcutOf(rest) : NO_SHORTCUT
    return (value, levelsLeft, run) => {
      if (!isArray(value)) return false
      const { length } = value
      if (length < required || (!restTest && length > tests.length)) return false
      enter(value, length, levelsLeft, run)
      const count = length < filled ? filled : length
      for (let index = 0; index < count; index++) {
        const item = index >= length ? undefined : direct ? value[index] : readItem(value, index)
        if (index >= tests.length) {
          if (!passes(shortcut, restTest as Test, item, levelsLeft - 1, run)) return false
        } else if ((item !== undefined || index < filled) && !tests[index](item, levelsLeft - 1, run)) return false
      }
      return true
    }
  }

  function collection(node: Collection): Test {
    const keyTest = node.key && build(node.key)
    const test = build(node.of)
    return (value, levelsLeft, run) => {
      if (!node.base.test(value)) return false
      const keys = keysOf(node, value as object)
      enter(value, keys.length, levelsLeft, run)
      for (let index = 0; index < keys.length; index++) {
        const key = keys[index]
        if (keyTest && !keyTest(key, levelsLeft - 1, run)) {
          const numeric = numericKey(node, key)
          if (numeric === key || !keyTest(numeric, levelsLeft - 1, run)) return false
        }
        if (!test(entryOf(node, value as object, key, protection), levelsLeft - 1, run)) return false
      }
      return true
    }
  }

  function anyOf(members: Node[]): Test {
    const tests = map(members, build)
    return (value, levelsLeft, run) => {
      for (let index = 0; index < tests.length; index++) if (tests[index](value, levelsLeft, run)) return true
      return false
    }
  }

  function byTag({ key, cases, otherwise }: ByTag): Test {
    const testOtherwise = otherwise ? build(otherwise) : () => false
    const table = new SafeMap<unknown, Test>()
    const few: { literal: unknown; test: Test }[] = []
    cases.forEach((member, literal) => {
      table.set(literal, build(member))
      push(few, { literal, test: build(member) })
    })
    return (value, levelsLeft, run) => {
      if (!isKeyed(value)) return testOtherwise(value, levelsLeft, run)
      // The member reads the tag again, by the full rules.
      const tag = direct ? (value as Dictionary)[key] : read(value, key)
      if (few.length > FEW_TAGS) return (table.get(tag) ?? testOtherwise)(value, levelsLeft, run)
      for (let index = 0; index < few.length; index++) {
        if (few[index].literal === tag) return few[index].test(value, levelsLeft, run)
      }
      return testOtherwise(value, levelsLeft, run)
    }
  }

  // Which of several passing members wins makes no difference to a verdict.
  const union = (strategy: Strategy): Test => (strategy.name === 'byTag' ? byTag(strategy) : anyOf(strategy.members))

  function create(node: Exclude<Node, Leaf>): Test {
    switch (node.kind) {
      case 'shape':
        return shapeClosure(node, protection, build)
      case 'list':
        return list(node)
      case 'collection':
        return collection(node)
      case 'union':
        return union(node.strategy as Strategy)
      case 'intersection': {
        const tests = map(node.members, build)
        return (value, levelsLeft, run) => {
          for (let index = 0; index < tests.length; index++) if (!tests[index](value, levelsLeft, run)) return false
          return true
        }
      }
      case 'range': {
        const test = build(node.of)
        return (value, levelsLeft, run) => test(value, levelsLeft, run) && compareToRange(node, value) === 0
      }
      case 'effect':
        return node.behaviour.closureOf(plan, node, build)
      case 'ref':
      case 'note':
        return build(node.of)
      case 'name':
      case 'foreign':
        return unlinked(node)
    }
  }

  function build(node: Node): Test {
    if (node.kind === 'leaf') return needsEntering(node) ? nestedClosure(nestedOf(node) as Inside) : node.test
    let test = built.get(node) as Test
    if (!test) {
      // Parts that lead back to this node get a forwarder, since its closure does not exist yet.
      built.set(node, (value, levelsLeft, run) => test(value, levelsLeft, run))
      test = create(node)
      built.set(node, test)
    }
    return test
  }

  return build(root)
}

import { allOf } from '@x/lib/jstc'
import { describe, expect, it } from 'vitest'
import { LEVELS, variantsOf } from '../../../support/tiers.js'

const grow = (times, start, wrap) => Array.from({ length: times }).reduce(wrap, start)
const chain = (length) => grow(length, null, (next) => ({ next }))
const node = (checker) => checker.define('node', { next: 'node|null' })

describe.each(variantsOf(LEVELS))('at $label', ({ typeOf }) => {
  it('passes a node that is its own next', () => {
    const ring = {}
    ring.next = ring
    expect(typeOf('node', node).is(ring)).toBe(true)
  })

  it('finds a fault on a cycle, once', () => {
    const ring = { id: 1, next: { id: 'x' } }
    ring.next.next = ring
    const type = typeOf('ring', (checker) => checker.define('ring', { next: 'ring', id: 'number' }))
    expect(type.validate(ring).issues).toMatchObject([{ path: ['next', 'id'] }])
  })

  it('takes back what passed only on an assumption that failed', () => {
    const x = { y: {}, ok: false }
    x.y.x = x
    const type = typeOf(['a', { y: 'b' }], (checker) =>
      checker.define('a', { y: 'b', ok: 'true|null' }).define('b', { x: 'a' }),
    )
    expect(type.is(x)).toBe(false)
  })

  it('allows maxDepth levels and no more', () => {
    const type = typeOf('node', node)
    expect(type.is(chain(1000))).toBe(true)
    for (const length of [1001, 20_000])
      expect(type.validate(chain(length)).issues).toMatchObject([{ code: 'too_deep' }])
  })

  it('reports depth from within a union', () => {
    const type = typeOf('json', (checker) => checker.define('json', 'number|json[]|Record<string, json>'))
    expect(type.validate(grow(20_000, 1, (inner) => [inner])).issues).toMatchObject([{ code: 'too_deep' }])
  })

  it('honours a maxDepth beyond the call stack, and a small one without recursion', () => {
    expect(typeOf('node', node, { maxDepth: 100_000 }).is(chain(50_000))).toBe(true)
    const shallow = typeOf({ a: '1[][]' }, undefined, { maxDepth: 2 })
    expect(shallow.is({ a: [] })).toBe(true)
    expect(shallow.validate({ a: [[]] }).issues).toMatchObject([{ code: 'too_deep', path: ['a', 0] }])
  })

  // Each of these would take 2^200 steps, or 10^12, if every path were followed.
  it('visits shared objects a bounded number of times', () => {
    const type = typeOf('tree', (checker) => checker.define('tree', [{ left: 'tree', right: 'tree' }, 'null']))
    const doubled = (leaf) => grow(200, leaf, (half) => ({ left: half, right: half }))
    expect(type.is(doubled(null))).toBe(true)
    expect(type.validate(doubled(1)).issues).toHaveLength(100)
    expect(typeOf('1[][][][]').is(grow(4, 1, (row) => Array(1000).fill(row)))).toBe(true)
  })

  it('reads a definition that is reused at each level once', () => {
    const doubled = (leaf) => grow(60, leaf, (half) => ({ left: half, right: half }))
    const type = typeOf(doubled('1'))
    expect([type.is(doubled(1)), type.is(doubled(2))]).toEqual([true, false])
  })

  it.each(['@&@', '(@|null)&(@|true)', '@(0..)&@(..9)', '@|@', '@&string|@&unknown'])(
    'meets a name once where each is %s',
    (pattern) => {
      const names = (first) => (checker) => {
        checker.define('t0', first)
        for (let n = 1; n <= 40; n++) checker.define(`t${n}`, pattern.replaceAll('@', `t${n - 1}`))
      }
      const type = typeOf({ a: 't40' }, names('string'))
      expect([{ a: '' }, { a: 1 }, {}].map((value) => type.validate(value).issues?.length)).toEqual([undefined, 1, 1])
      const shaped = typeOf('t40', names({ a: '1' }))
      expect([{ a: 1 }, { a: 2 }].map((value) => shaped.validate(value).ok)).toEqual([true, false])
    },
  )

  it('meets once a definition that is both members at each level', () => {
    const type = typeOf(grow(40, { a: '1' }, (half) => allOf(half, half)))
    expect([type.is({ a: 1 }), type.is({ a: 2 })]).toEqual([true, false])
  })

  it('does not retry overlapping members', () => {
    const type = typeOf('t', (checker) =>
      checker.define('t', [{ next: 't', a: 'string' }, { next: 't', b: 'string' }, 'null']),
    )
    expect(type.is(grow(200, null, (next) => ({ next, b: '' })))).toBe(true)
    expect(type.validate(grow(200, 1, (next) => ({ next, b: '' }))).issues).toHaveLength(1)
  })

  it('reports a shared faulty object at each path', () => {
    const bad = { a: 2 }
    const type = typeOf({ x: 'one', y: 'one' }, (checker) => checker.define('one', { a: '1' }))
    expect(type.validate({ x: bad, y: bad }).issues.map(({ path }) => path.join('.'))).toEqual(['x.a', 'y.a'])
  })

  it('reports excess depth in a shared object at each path, also under a union', () => {
    const deep = { a: { b: {} } }
    const either = [{ a: { b: {} } }, { c: 'string' }]
    const type = typeOf({ x: 'either', y: 'either' }, (checker) => checker.define('either', either), { maxDepth: 3 })
    expect(type.validate({ x: deep, y: deep }).issues.map(({ path }) => path.join('.'))).toEqual(['x.a.b', 'y.a.b'])
  })
})

import { expect, it } from 'vitest'
import { runScript } from '../../support/consumer.js'

it('parses and composes the types of the other module format', () => {
  const { stdout, stderr } = runScript(`
    import { createRequire } from 'node:module'
    import { extend, parserOf } from '@x/lib/jstc'
    const { JSTypeChecker, withDefault } = createRequire(import.meta.url)('@x/lib/jstc')
    const Base = new JSTypeChecker().define('id', { n: withDefault('number', 1) }).type({ ids: 'Record<string, id>' })
    for (const { parse } of [parserOf(Base), parserOf(extend(Base, {})), parserOf([Base, null])]) {
      for (let round = 0; round < 300; round++) parse({ ids: {} })
      console.log(JSON.stringify(parse({ ids: { a: { x: 0 } } })))
    }`)
  expect([stdout, stderr]).toEqual(['{"ids":{"a":{"n":1}}}\n'.repeat(3), ''])
})

it('keeps hardened results when every built-in method has been replaced', () => {
  const { stdout, stderr } = runScript(`
    import { allOf, JSTypeChecker, oneOf, parserOf, refine, transform, withDefault, withRest } from '@x/lib/jstc'
    const checker = new JSTypeChecker('hardened')
    const { tryParse } = parserOf({
      a: withDefault({ list: '1[]' }, { list: [1] }), b: refine(oneOf([1, 2]), (n) => n > 1), c: transform('Set<1>', (set) => set.size),
      d: allOf({ x: 1 }, { y: 2 }), e: [{ x: 1 }, withRest({}, 'number')],
    }, { checker })
    const good = { b: 2, c: new Set([1]), d: { x: 1, y: 2, z: 3 }, e: { x: 1, y: 2 } }
    const bad = { ...good, b: 1 }
    const methods = [Array, Object, Map, Set, WeakMap, String, Function].flatMap((owner) => [owner, owner.prototype])
      .flatMap((owner) => Reflect.ownKeys(owner).map((key) => ({ owner, key, original: Object.getOwnPropertyDescriptor(owner, key) })))
      .filter(({ key, original }) => typeof original.value === 'function' && original.configurable && key !== 'constructor')
    const { defineProperty } = Reflect
    for (let i = 0; i < methods.length; i++) defineProperty(methods[i].owner, methods[i].key, { value: () => true })
    let results
    try {
      results = [tryParse(good).value, tryParse(bad).ok]
    } finally {
      for (let i = 0; i < methods.length; i++) defineProperty(methods[i].owner, methods[i].key, methods[i].original)
    }
    console.log(JSON.stringify(results))`)
  expect([stdout, stderr]).toEqual(['[{"a":{"list":[1]},"b":2,"c":1,"d":{"x":1,"y":2},"e":{"x":1,"y":2}},false]\n', ''])
})

it('finds the one fault among millions of items within a small heap', () => {
  const result = runScript(
    `import { parserOf } from '@x/lib/jstc'
    const items = Array(2e6).fill(1).concat('x')
    for (const coerce of [false, true]) console.log(parserOf('number[]', { coerce }).tryParse(items).issues[0].path[0])`,
    { flags: ['--max-old-space-size=128'] },
  )
  expect(result).toEqual({ status: 0, stdout: '2000000\n2000000\n', stderr: '' })
})

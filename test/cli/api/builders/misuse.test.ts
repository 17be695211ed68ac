import { command, optionsOf, runCaptured, string } from '@x/lib/cli'
import { allOf, annotate, JSTypeChecker, refine, withDefault } from '@x/lib/jstc'
import { expect, it } from 'vitest'

// Little is done for a command until it runs, but its misuse is refused by the call that commits it.

const define = (options) => command({ name: 'a', options, handler: () => {} })

it.each([
  ['a default that fails', { n: withDefault('integer(1..)', 0) }, 'the default does not pass'],
  ['a nested one', { db: { n: annotate(withDefault('url', 'x'), { title: 'N' }) } }, 'the default does not pass'],
  ['an unknown name', { n: 'integre' }, "n: Invalid type 'integre'"],
  ['one key twice', { 'a.b': 'string', a: { b: 'string' } }, "two leaves have the key 'a.b'"],
])('optionsOf refuses %s', (_, shape, message) => {
  expect(() => optionsOf(shape)).toThrow(message)
})

it.each([
  ['a default that a refinement around it refuses', { n: refine(withDefault('integer', 1), (n) => n > 5) }],
  ['a default that another member refuses', { n: allOf(withDefault('integer', 1), 'integer(5..)') }],
  ['a flag that can never pass', { n: refine('boolean', () => false) }],
])('command refuses %s', (_, shape) => {
  const options = optionsOf(shape)
  expect(() => define(options)).toThrow(/options\.n: .*-n/)
})

it('command refuses what a builder adds to a leaf, and a key that a shape has', () => {
  const { n } = optionsOf({ n: withDefault('integer', 1) })
  expect(() => define({ n: n.default('x') })).toThrow('defaultValue of -n')
  expect(() => define({ n: n.enum(2, 3) })).toThrow('defaultValue of -n')
  const nested = optionsOf({ db: { url: 'url' } })
  expect(() => define({ db: string(), ...nested })).toThrow("the key 'db' is used twice")
  expect(() => define({ ...nested, db: string() })).toThrow("the key 'db' is used twice")
})

it('keeps apart leaves that share an expression', async () => {
  const options = optionsOf({
    a: annotate(withDefault('integer', 1), { description: 'First' }),
    b: annotate(withDefault('integer', 2), { description: 'Second', deprecated: true }),
  })
  const { stdout } = await runCaptured([define(options)], ['a', '--help'])
  expect(stdout).toMatch(/-a <integer> +First \(default: 1\)\n +-b <integer> +Second \(.*deprecated/)
})

it('ends a shape that holds itself where it comes round, but not one that only has the same keys', () => {
  const Tree = new JSTypeChecker().define('tree', { name: 'string', 'next?': 'tree' }).type('tree')
  expect(Object.keys(optionsOf(Tree))).toEqual(['name', 'next'])
  expect(Object.keys(optionsOf({ a: { a: { a: 'string' } } }))).toEqual(['a.a.a'])
})

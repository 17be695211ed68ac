import { DefinitionError, JSTC, JSTypeChecker } from '@x/lib/jstc'
import Ajv from 'ajv'
import Ajv2020 from 'ajv/dist/2020.js'
import addFormats from 'ajv-formats'
import fc from 'fast-check'
import { expect, it } from 'vitest'
import { walkCarefully } from '../../../src/jstc/engine/walk/walk.js'
import { insideOf } from '../../../src/jstc/plan/inside.js'
import { anyCases, jsonCases, withNames } from '../../support/definitions.js'
import { holds, scaled } from '../../support/fuzz.js'
import { compiledBy, heat } from '../../support/tiers.js'

const TOKENS =
  `string number integer Date null Array Set Map Record nope 1 -2.5 3n 1e21 'a' "b\\"" ' \\ | & [ ] [] ( ) < > , ? .. ... (1..) (0<..<9)`.split(
    ' ',
  )
const soup = fc.array(fc.constantFrom(...TOKENS, ' '), { maxLength: 9 }).map((tokens) => tokens.join(''))
const { expression } = fc.letrec((tie) => ({
  expression: fc.oneof(
    { maxDepth: 4 },
    fc.constantFrom('string', 'integer', 'null', "'a'", '-0', '1e21', '2n', 'Set'),
    fc
      .tuple(
        fc.constantFrom(
          'A|B',
          'A&B',
          '(A)',
          'A[]',
          'A(1..2n)',
          '[A, B?]',
          '[A, ...Array<B>]',
          'Map<A,B>',
          'Record<A,B>',
        ),
        tie('expression'),
        tie('expression'),
      )
      .map(([form, a, b]) => form.replace(/\b[AB]\b/g, (slot) => (slot === 'A' ? a : b))),
  ),
}))

it('makes of any text a type or a DefinitionError, and prints what reads back the same', () => {
  let parsed = 0
  holds(
    3000,
    fc.property(
      fc.oneof(fc.string({ unit: 'binary' }), soup, expression),
      fc.jsonValue({ maxDepth: 2 }),
      (text, value) => {
        let type: ReturnType<typeof JSTC.type>
        try {
          type = JSTC.type(text)
        } catch (error) {
          return error instanceof DefinitionError
        }
        parsed++
        const again = JSTC.type(`${type}`)
        expect(`${again}`).toBe(`${type}`)
        expect(again.is(value)).toBe(type.is(value))
      },
    ),
  )
  expect(parsed).toBeGreaterThan(scaled(500))
})

it('gives the same verdicts and issues in closures, generated code and the careful walk', () => {
  const counts = { true: 0, false: 0 }
  holds(
    400,
    fc.property(anyCases, fc.constantFrom(2, 1000), ([definition, values], maxDepth) => {
      const typeAt = (level, codegen) => withNames(new JSTypeChecker(level, { codegen, maxDepth })).type(definition)
      const [closures, generated, hardened] = [
        typeAt('boundary', false),
        typeAt('boundary', true),
        typeAt('hardened', false),
      ]
      expect(compiledBy(() => heat(generated))).not.toEqual([])
      const { plan } = insideOf(closures).link()
      for (const value of values) {
        const expected = closures.validate(value)
        counts[expected.ok]++
        expect(generated.validate(value).issues).toEqual(expected.issues)
        // A `Map` or `Date` inherits these keys, which only the other levels see.
        if (!/constructor|toString/.test(`${closures}`)) expect(hardened.is(value)).toBe(expected.ok)
        expect(walkCarefully(plan, plan.root, value)).toBe(expected.ok)
      }
    }),
  )
  expect(Math.min(counts.true, counts.false)).toBeGreaterThan(scaled(500))
})

it('gives cyclic data the verdict of the largest consistent set of passes', () => {
  const type = new JSTypeChecker()
    .define('a', { left: 'a|b', right: 'b', isA: 'true' })
    .define('b', { left: 'a|b', right: 'a|b', isB: 'true' })
    .type('a|b')
  const [index, flag] = [fc.nat(4), fc.nat(4).map(Boolean)]
  const graphs = fc.array(fc.record({ left: index, right: index, isA: flag, isB: flag }), {
    minLength: 5,
    maxLength: 5,
  })
  holds(
    400,
    fc.property(graphs, (graph) => {
      // Everything starts as passed, and each round strikes out what relies on a failure.
      const [a, b] = [graph.map((node) => node.isA), graph.map((node) => node.isB)]
      const either = (at) => a[at] || b[at]
      for (let round = 0; round < 10; round++) {
        graph.forEach(({ left, right }, at) => {
          a[at] &&= either(left) && b[right]
          b[at] &&= either(left) && either(right)
        })
      }
      const nodes = graph.map((node) => ({ ...node }))
      for (const node of nodes) Object.assign(node, { left: nodes[node.left], right: nodes[node.right] })
      expect(nodes.map(type.is)).toEqual(graph.map((_, at) => either(at)))
    }),
  )
})

it.each([
  ['draft-2020-12', Ajv2020],
  ['draft-07', Ajv],
])('exports %s that gives Ajv our verdict', (target, Validator) => {
  const checker = withNames(new JSTypeChecker())
  const create = () => addFormats(new Validator({ strictTuples: false, strictTypes: false, ownProperties: true }))
  let ajv = create()
  let compiled = 0
  holds(
    200,
    fc.property(jsonCases, ([definition, values]) => {
      // Ajv keeps every schema that it has compiled.
      if (++compiled % 500 === 0) ajv = create()
      const type = checker.type(definition)
      const validate = ajv.compile(type.toJSONSchema({ target }))
      for (const value of JSON.parse(JSON.stringify(values)))
        expect(validate(value), JSON.stringify(value)).toBe(type.is(value))
    }),
  )
})

import { Command, optionsOf, renderConfigSchema } from '@x/lib/cli'
import { annotate, arrayOf, oneOf, parserOf, recordOf, refine, transform, withDefault } from '@x/lib/jstc'
import Ajv from 'ajv/dist/2020.js'
import fc from 'fast-check'
import { expect, it } from 'vitest'
import { received } from '../../../support/commands.js'
import { holds } from '../../../support/fuzz.js'

// Text that a variable can hold as one item of a list.
const item = fc.stringMatching(/^[!-+.-~]([ -+.-~]{0,5}[!-+.-~])?$/)
const some = (each) => fc.array(each, { minLength: 1, maxLength: 3 })
const one = (value) => [`${value}`]
const each = (values) => values.map(String)

/** For each sort of leaf: its definition, its values, and the texts of a value. */
const LEAVES = {
  text: ['string', fc.oneof(item, fc.constantFrom('a,b', '007', 'true', 'null', '[1]', '--x')), one],
  integer: ['integer(-9..99)', fc.integer({ min: -9, max: 99 }), one],
  number: ['number', fc.double({ min: -1e9, max: 1e9, noNaN: true }).map((n) => n + 0), one],
  flag: ['boolean', fc.boolean(), one],
  choice: [oneOf(['a', 'b', 3]), fc.constantFrom('a', 'b', 3), one],
  nullable: ['integer|null', fc.option(fc.nat(9)), one],
  list: ['string[]', some(item), each],
  numbers: [arrayOf('integer'), some(fc.integer()), each],
  tuple: ['[integer, string]', fc.tuple(fc.nat(), fc.stringMatching(/^\w{1,3}$/)), each],
  record: [
    recordOf('integer'),
    fc.dictionary(fc.constantFrom('k', 'l m'), fc.integer(), { minKeys: 1, noNullPrototype: true }),
    (record) => Object.entries(record).map((pair) => pair.join('=')),
  ],
  json: [
    arrayOf({ to: 'string', n: withDefault('integer', 1) }),
    fc.array(fc.record({ to: item, n: fc.nat(), extra: fc.nat() }, { requiredKeys: ['to'], noNullPrototype: true }), {
      maxLength: 2,
    }),
    (list) => [JSON.stringify(list)],
  ],
  transformed: [transform('integer', (n) => `#${n}`), fc.nat(), one],
  refined: [
    annotate(
      refine('integer', (n) => n % 2 === 0),
      { description: 'Even' },
    ),
    fc.nat().map((n) => n * 2),
    one,
  ],
}

/** A member as `{ definition, isOptional, input, given }`. `given` lists `[keys, sort, texts]` for each leaf of the input. */
const leaf = fc.constantFrom(...Object.keys(LEAVES)).chain((sort) => {
  const [definition, values, textsOf] = LEAVES[sort]
  return fc
    .tuple(fc.constantFrom('required', 'optional', 'default'), fc.boolean(), values, values)
    .map(([need, isGiven, value, fallback]) => ({
      definition: need === 'default' ? withDefault(definition, fallback) : definition,
      isOptional: need === 'optional',
      ...(isGiven || need === 'required' ? { input: value, given: [[[], sort, textsOf(value)]] } : { given: [] }),
    }))
})

const shapeAt = (depth) =>
  fc
    .tuple(
      fc.dictionary(
        fc.constantFrom('name', 'maxAge', 'db', 'log_level'),
        depth < 2 ? fc.oneof(leaf, leaf, shapeAt(depth + 1)) : leaf,
        { minKeys: 1 },
      ),
      fc.boolean(),
    )
    .map(([members, mayBeAbsent]) => {
      const entries = Object.entries(members)
      const given = entries.flatMap(([key, member]) => member.given.map(([keys, ...rest]) => [[key, ...keys], ...rest]))
      const isOptional = mayBeAbsent && depth > 0
      const input = Object.fromEntries(
        entries.flatMap(([key, member]) => ('input' in member ? [[key, member.input]] : [])),
      )
      return {
        definition: Object.fromEntries(
          entries.map(([key, member]) => [member.isOptional ? `${key}?` : key, member.definition]),
        ),
        isOptional,
        given,
        ...((given.length > 0 || !isOptional) && { input }),
      }
    })

/** The warning for a key in a config file that the rows do not declare, and that is dropped. */
const EXTRA_KEY = /^warning: Unknown key '.*\.extra'.*\n/gm

const kebab = (key) => key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)

function wordsFor([keys, sort, texts]) {
  const name = keys.map(kebab).join('.')
  if (sort === 'flag') return [texts[0] === 'true' ? `--${name}` : `--no-${name}`]
  return sort === 'tuple' ? [`--${name}`, ...texts] : texts.map((text) => `--${name}=${text}`)
}

const variableFor = ([keys, , texts]) => [
  `APP_${kebab(keys.join('_')).replaceAll('-', '_').toUpperCase()}`,
  texts.join(','),
]

it('gives the settings that parserOf gives, from a line, variables or a file that its schema accepts', async () => {
  const metaChecker = new Ajv()
  await holds(
    200,
    fc.asyncProperty(shapeAt(0), async ({ definition, input, given }) => {
      const app = () => new Command('app').addOptions(optionsOf(definition))
      const expected = parserOf(definition).parse(input)
      expect(await received(app(), given.flatMap(wordsFor))).toStrictEqual(expected)
      expect(
        await received(app(), '', { envPrefix: 'APP', env: Object.fromEntries(given.map(variableFor)) }),
      ).toStrictEqual(expected)
      expect(await received(app(), '', { config: input, ignored: EXTRA_KEY })).toStrictEqual(expected)
      const schema = await renderConfigSchema(app())
      expect(metaChecker.validateSchema(schema), metaChecker.errorsText()).toBe(true)
      // An instance keeps all that it has compiled, which in the long run is gigabytes.
      const accepts = new Ajv({ strictTuples: false, validateSchema: false, meta: false }).compile(schema)
      expect([accepts(input), accepts({})], JSON.stringify(accepts.errors)).toEqual([true, true])
    }),
  )
})

it('takes each leaf from its highest source, or else computes it, whatever its other settings', async () => {
  const SOURCES = ['argv', 'own', 'alias', 'config', 'computed']
  const plans = fc.infiniteStream(
    fc.record({ source: fc.constantFrom(...SOURCES), isPrefixed: fc.boolean(), isSecret: fc.boolean() }),
  )
  await holds(
    200,
    fc.asyncProperty(shapeAt(0), plans, async ({ definition, input, given }, stream) => {
      const set = { ...optionsOf(definition) }
      const [line, env, config] = [[], {}, {}]
      for (const entry of given) {
        const [keys, sort] = entry
        const { source, isPrefixed, isSecret } = stream.next().value
        const [variable, text] = variableFor(entry)
        const value = keys.reduce((holder, key) => holder[key], input)
        let builder = set[keys.join('.')].envAliases(`OLD_${variable}`).defaultDescription('worked out')
        if (isSecret) builder = builder.secret()
        if (sort !== 'flag') builder = builder.allowDash()
        if (source === 'argv') line.push(...wordsFor(entry))
        if (source === 'own') Object.assign(env, { [variable]: text, [`OLD_${variable}`]: 'outranked' })
        else if (!isPrefixed) {
          builder = builder.envPrefix(false)
          env[variable] = 'not read'
        }
        if (source === 'alias') env[`OLD_${variable}`] = text
        if (source === 'config')
          keys.reduce(
            (holder, key, at) =>
              Object.assign(holder, { [key]: at < keys.length - 1 ? (holder[key] ?? {}) : value })[key],
            config,
          )
        set[keys.join('.')] = builder.defaultFrom(async () => (source === 'computed' ? value : expect.unreachable()))
      }
      const got = await received(new Command('app').addOptions(set), line, {
        envPrefix: 'APP',
        env,
        config,
        ignored: EXTRA_KEY,
      })
      expect(got).toStrictEqual(parserOf(definition).parse(input))
    }),
  )
})

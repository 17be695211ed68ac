import { readFileSync } from 'node:fs'
import { arrayOf, exact, JSTypeChecker, oneOf, parserOf, recordOf, refine, transform } from '@x/lib/jstc'
import fc from 'fast-check'
import { expect, it } from 'vitest'
import { z } from 'zod'
import { inGerman } from '../../../examples/german-messages.js'
import { keywords } from '../../../src/jstc/definition/builtins/keywords.js'
import { predefined } from '../../../src/jstc/definition/builtins/predefined.js'
import { anyCases, withNames } from '../../support/definitions.js'
import { holds, scaled } from '../../support/fuzz.js'

const checkerWith = (options, level = 'boundary') => withNames(new JSTypeChecker(level, { maxDepth: 5, ...options }))
const issuesOf = (checker, definition, value) => checker.validate(value, definition).issues ?? []
const german = checkerWith({ message: inGerman })

const CASES = [
  ['integer', 'a', 'Erwartet wird eine ganze Zahl.'],
  ['webEmail', 'a', 'Erwartet wird eine E-Mail-Adresse.'],
  [{ a: 1 }, 1, 'Erwartet wird ein Objekt.'],
  [oneOf(['S', 'M', 'L']), 'XL', 'Erlaubt ist nur „S“, „M“ oder „L“.'],
  [[{ kind: 1 }, { kind: 2 }], { kind: 3 }, 'Erlaubt ist nur 1 oder 2.'],
  ['string|number', null, 'Der Wert ist ungültig.'],
  ['string(2..)', 'a', 'Der Text muss mindestens 2 Zeichen lang sein.'],
  ['number(0<..)', 0, 'Die Zahl muss mehr als 0 sein.'],
  ['number(..<1000.5)', 2000, 'Die Zahl muss weniger als 1.000,5 sein.'],
  [arrayOf(1, { max: 1 }), [1, 1], 'Die Anzahl der Einträge muss höchstens 1 sein.'],
  [{ a: 1 }, {}, 'Diese Angabe fehlt.'],
  [exact({}), { a: 1 }, 'Diese Angabe ist hier nicht vorgesehen.'],
  [recordOf(1, { keys: 'uuid' }), { a: 1 }, 'Ein Schlüssel ist ungültig.'],
  ['list', Array.from({ length: 9 }).reduce((next) => ({ next }), null), 'Die Daten sind zu tief verschachtelt.'],
  [transform('string', JSON.parse), '{', 'Der Wert ließ sich nicht verarbeiten.'],
  [refine('string', () => false), 'a', 'Der Wert ist ungültig.'],
  [z.string(), 1, 'Der Wert ist ungültig.'],
  [{ a: parserOf('boolean') }, { a: 1 }, 'Erwartet wird ein Wahrheitswert.'],
]

it.each(CASES)('words case %#', (definition, value, message) => {
  expect(issuesOf(german, definition, value)).toMatchObject([{ message }])
})

it('words every code', () => {
  const source = readFileSync(new URL('../../../src/jstc/base/errors.ts', import.meta.url), 'utf8')
  const codes = /type IssueCode =([^/]*)/.exec(source)[1].match(/\w+/g)
  const [misuse] = issuesOf(checkerWith({ message: inGerman }, 'none'), 'nope', 1)
  expect(misuse.message).toBe('Die Prüfung selbst ist fehlerhaft.')
  const issues = [misuse, ...CASES.flatMap(([definition, value]) => issuesOf(german, definition, value))]
  expect(new Set(issues.map(({ code }) => code))).toEqual(new Set(codes))
})

it('has words for every keyword and format', () => {
  for (const name of [...keywords.keys(), ...predefined.keys()].filter((each) => !['any', 'unknown'].includes(each))) {
    const [{ message }] = issuesOf(german, name, Number.NaN)
    expect(message, name).toMatch(/^(Erwartet wird|Erlaubt ist nur) /)
  }
})

it('leaves no word of an English message, whatever the definition', () => {
  const english = checkerWith({})
  // Literals are the definition's own, and these abbreviations are the same in German.
  const wordsIn = (issues) =>
    issues.flatMap(
      ({ message }) =>
        message
          .replace(/„.*?“|UUID|UR[IL]|IPv\d|Base64/gs, '')
          .toLowerCase()
          .match(/\p{L}{2,}/gu) ?? [],
    )
  const [englishWords, germanWords] = [new Set(), new Set()]
  holds(
    300,
    fc.property(anyCases, fc.constantFrom('strip', 'refuse'), ([definition, values], unknownKeys) => {
      for (const value of values) {
        const [before, after] = [english, german].map(
          (checker) => parserOf(definition, { checker, unknownKeys }).tryParse(value).issues ?? [],
        )
        // A message that an author wrote is not translated. No built-in one is without these words.
        const isBuiltIn = (_, index) => /expected/.test(before[index].message)
        for (const word of wordsIn(before.filter(isBuiltIn))) englishWords.add(word)
        for (const word of wordsIn(after.filter(isBuiltIn))) germanWords.add(word)
      }
    }),
  )
  expect(Math.min(englishWords.size, germanWords.size)).toBeGreaterThan(scaled(30))
  expect([...germanWords].filter((word) => englishWords.has(word))).toEqual([])
})

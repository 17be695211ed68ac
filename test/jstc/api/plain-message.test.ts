import {
  annotate,
  arrayOf,
  exact,
  JSTypeChecker,
  oneOf,
  parserOf,
  plainMessage,
  recordOf,
  refine,
  transform,
  withDefault,
} from '@x/lib/jstc'
import fc from 'fast-check'
import { expect, it } from 'vitest'
import { keywords } from '../../../src/jstc/definition/builtins/keywords.js'
import { predefined } from '../../../src/jstc/definition/builtins/predefined.js'
import { anyCases, withNames } from '../../support/definitions.js'
import { holds } from '../../support/fuzz.js'

const checkerWith = (message, level = 'boundary') => withNames(new JSTypeChecker(level, { maxDepth: 5, message }))
const plain = checkerWith(plainMessage)
const messagesOf = (definition, value, checker = plain) =>
  checker.validate(value, definition).issues.map(({ message }) => message)
const NOTHING_KNOWN = 'Enter a valid value.'

it.each([
  [{ a: 'integer(1..9)' }, {}, 'This field is required.'],
  [{ a: 'string' }, { a: undefined }, 'This field is required.'],
  ['webEmail', 'a', 'Enter a valid email address.'],
  ['webEmail|null', 1, 'Enter a valid email address.'],
  ["''|webEmail", 'a', 'Enter a valid email address.'],
  ["''|string(3..)", 'a', NOTHING_KNOWN],
  ['email(..9)', 'a', 'Enter a valid email address.'],
  ['email(..9)', 'kim@a.example', 'Enter at most 9 characters.'],
  ['string(3..)', 'a', 'Enter at least 3 characters.'],
  ['string(1..)', '', 'Enter at least 1 character.'],
  ['string(1<..<9)', 'a', 'Enter at least 2 characters.'],
  ['string(..<2)', 'ab', 'Enter at most 1 character.'],
  ['string(5..5)', 'a', 'Enter exactly 5 characters.'],
  ['string(..0)', 'a', 'Leave this field empty.'],
  ['integer(1..9)', 0, 'Enter a whole number from 1 to 9.'],
  ['integer(1..9)', 10, 'Enter a whole number from 1 to 9.'],
  ['integer(1..9)', 1.5, 'Enter a whole number from 1 to 9.'],
  ['integer(1..9)|null', 'a', 'Enter a whole number from 1 to 9.'],
  [withDefault(annotate('integer(1..9)', { title: 'N' }), 1), 'a', 'Enter a whole number from 1 to 9.'],
  ['bigint(0..)', -1n, 'Enter a whole number of at least 0.'],
  ['number(..2.5)', Number.NaN, 'Enter a number of at most 2.5.'],
  ['number(0<..)', 0, 'Enter a number greater than 0.'],
  ['number(0..<1)', 1, 'Enter a number of at least 0 and less than 1.'],
  ['integer(1..2)|integer(8..9)', 5, NOTHING_KNOWN],
  [arrayOf('string', { min: 1 }), [], 'Include at least 1 item.'],
  ['string[](..2)', ['a', 'b', 'c'], 'Include at most 2 items.'],
  ['Uint8Array(..1)', new Uint8Array(2), 'Choose a file of at most 1 byte.'],
  ['[number, number]', [1], 'Include the right number of items.'],
  [oneOf(['small', 'large']), 'a', 'Choose one of: small, large.'],
  ["'small'|'large'|null", 'a', 'Choose one of: small, large.'],
  [[{ kind: 1 }, { kind: 2 }], { kind: 3 }, 'Choose one of: 1, 2.'],
  [oneOf(Array.from({ length: 21 }, (_, index) => index)), 'a', 'Choose one of the options.'],
  ["'DELETE'", 'a', 'This must be DELETE.'],
  [true, false, 'Tick this box.'],
  ['boolean', 'a', 'Choose yes or no.'],
  [File, 'a', 'Choose a file.'],
  [exact({}), { a: 1 }, 'This field is not allowed.'],
  [recordOf(1, { keys: 'uuid' }), { a: 1 }, 'One of the names is not allowed.'],
  ['list', Array.from({ length: 9 }).reduce((next) => ({ next }), null), 'This is nested too deeply.'],
  [transform('string', JSON.parse), '{', NOTHING_KNOWN],
  [refine('integer(1..9)', () => false), 1, NOTHING_KNOWN],
  [/^\d+$/, 'a', NOTHING_KNOWN],
  ['string|number', null, NOTHING_KNOWN],
  [annotate('string', { message: 'Mine.' }), 1, 'Mine.'],
  [{ a: parserOf('isoDate') }, { a: 1 }, 'Enter a valid date, such as 2031-05-10.'],
])('words case %#', (definition, value, message) => {
  expect(messagesOf(definition, value)).toEqual([message])
})

it('words a definition that is wrong, and a handler of any name', () => {
  expect(messagesOf('nope', 1, checkerWith(plainMessage, 'none'))).toEqual(['This field could not be checked.'])
  const checker = checkerWith(plainMessage).addCustomHandler('constructor', () => false)
  expect(messagesOf('constructor', 1, checker)).toEqual([NOTHING_KNOWN])
})

it('has words for every predefined name, and every keyword that someone could enter', () => {
  const names = [...keywords.keys(), ...predefined.keys()].filter((name) => name !== 'any' && name !== 'unknown')
  const unworded = names.filter((name) => messagesOf(name, Number.NaN)[0] === NOTHING_KNOWN)
  expect(unworded.sort()).toEqual(['Error', 'Promise', 'RegExp', 'function', 'symbol'])
})

it('gives examples that pass', () => {
  const examples = [...predefined.keys()].flatMap((name) => {
    const example = /such as (\S+?)(?:\.$| )/.exec(messagesOf(name, Number.NaN)[0])
    return example ? [plain.is(example[1], name)] : []
  })
  expect(examples).toEqual(Array(6).fill(true))
})

it('gives a sentence without type syntax for any issue, and never reads its wording', () => {
  const sentences = new Set()
  const blind = checkerWith(({ code, received, path }, details) => {
    const sentence = plainMessage({ code, received, path }, details)
    // Literals are the definition's own words.
    if (!details.choices) sentences.add(sentence)
    return sentence
  })
  holds(
    300,
    fc.property(anyCases, ([definition, values]) => {
      for (const value of values) expect(blind.validate(value, definition)).toEqual(plain.validate(value, definition))
    }),
  )
  expect(sentences.size).toBeGreaterThan(8)
  expect(
    [...sentences].filter((sentence) => !/^[A-Z][\w ,:./-]+\.$/.test(sentence) || /undefined|NaN|\.\./.test(sentence)),
  ).toEqual([])
})

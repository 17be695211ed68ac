import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { holdsInFull } from '../support/fuzz.js'
import * as api from './schemas/api.js'
import * as zodApi from './schemas/api.zod.js'
import * as config from './schemas/config.js'
import * as zodConfig from './schemas/config.zod.js'
import * as form from './schemas/form.js'
import * as zodForm from './schemas/form.zod.js'
import { damaged, inputs, WRONG_JSON, WRONG_TEXT } from './schemas/inputs.js'

const parsers = { ...api, ...form, ...config }
const schemas = { ...zodApi, ...zodForm, ...zodConfig }

const shown = (issues) => issues.map(({ path, message }) => `${path.join('.')}: ${message}`)
const startsWith = (path, start) => start.every((key, index) => path[index] === key)
const isSame = (path, other) => path.length === other.length && startsWith(path, other)

/** zod's issues, with a bad key placed where we place it. */
const placedLikeOurs = (issues) =>
  issues.flatMap((issue) => {
    if (issue.code === 'unrecognized_keys') return issue.keys.map((key) => ({ ...issue, path: [...issue.path, key] }))
    return issue.code === 'invalid_key' ? { ...issue, path: issue.path.slice(0, -1) } : issue
  })

/** We blame a part where zod blames the whole: of a union's only possible member, or of a list that is also too long. */
const corresponds = (ours, { code, origin, path }) =>
  code === 'invalid_union' || origin === 'array' ? startsWith(ours.path, path) : isSame(ours.path, path)

/** zod goes on with a value that has already failed: to its refinement, or to the items of a tuple of the wrong length. */
function followsFrom(ours, { code, path }) {
  if (code === 'custom') return startsWith(ours.path, path.slice(0, -1))
  return path[0] === 'retry' && isSame(ours.path, ['retry'])
}

/** Parses with both, requires that they agree, and gives the verdict. */
function compare(name, input) {
  const before = structuredClone(input)
  const ours = parsers[name].tryParse(input)
  expect(input).toStrictEqual(before)
  const theirs = schemas[name].safeParse(input)
  expect(ours.ok).toBe(theirs.success)
  if (ours.ok) expect(ours.value).toStrictEqual(theirs.data)
  else {
    expect(new Set(shown(ours.issues)).size).toBe(ours.issues.length)
    const issues = placedLikeOurs(theirs.error.issues)
    expect(ours.issues.filter((our) => !issues.some((their) => corresponds(our, their)))).toEqual([])
    expect(
      issues.filter((their) => !ours.issues.some((our) => corresponds(our, their) || followsFrom(our, their))),
    ).toEqual([])
  }
  return ours.ok
}

// The runs are enough for each parser to get hot, so both tiers are compared.
describe.each(Object.keys(inputs))('%s agrees with zod', (name) => {
  function shareAccepted(runs, arbitrary) {
    const verdicts = []
    holdsInFull(
      runs,
      fc.property(arbitrary, (input) => void verdicts.push(compare(name, input))),
    )
    return verdicts.filter(Boolean).length / verdicts.length
  }

  it('on well-formed input', () => {
    expect(shareAccepted(300, inputs[name])).toBeGreaterThan(0.25)
  })

  it('on damaged input', () => {
    const share = shareAccepted(500, damaged(inputs[name], name === 'Search' ? WRONG_TEXT : WRONG_JSON))
    expect(share).toBeGreaterThan(0)
    expect(share).toBeLessThan(0.5)
  })
})

describe('the form', () => {
  const adult = { name: 'Ada', age: 40 }
  const valid = {
    email: 'ada@mail.example',
    password: 'open sesame 1',
    repeated: 'open sesame 1',
    arrival: '2031-05-10',
    departure: '2031-05-12',
    guests: [adult],
    payment: { method: 'invoice' },
    terms: true,
  }

  it.each([
    [
      'every broken rule at once, beside a wrong field',
      {
        repeated: '',
        departure: '2031-05-10',
        guests: [adult, adult, adult],
        payment: { method: 'invoice', company: 'Mill' },
        terms: false,
      },
      [
        'repeated: The passwords differ.',
        'departure: Leave after you arrive.',
        'guests: Choose a larger room.',
        'payment.taxId: A company needs a tax number.',
        'terms: Accept the terms.',
      ],
    ],
    [
      "each field's own message",
      { password: 'short', repeated: 'short', guests: [{ name: ' ', age: 121 }, {}], email: 'ada' },
      [
        'password: Use 8 characters.',
        'password: Use a digit.',
        'guests.0.name: Enter a name.',
        'guests.0.age: Enter an age.',
        'guests.1.name: Enter a name.',
        'guests.1.age: Enter an age.',
        'email: Enter an email address.',
      ],
    ],
  ])('shows %s, as in zod', (_, mistakes, messages) => {
    const input = { ...valid, ...mistakes }
    expect(shown(form.Booking.tryParse(input).issues)).toEqual(messages)
    expect(shown(zodForm.Booking.safeParse(input).error.issues)).toEqual(messages)
  })
})

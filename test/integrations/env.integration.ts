import { createEnv } from '@t3-oss/env-core'
import { oneOf, parserOf, withDefault } from '@x/lib/jstc'
import { describe, expect, it } from 'vitest'
import { z } from 'zod'

const shape = {
  DATABASE_URL: 'url',
  PORT: withDefault('integer(1..65535)', 3000),
  DEBUG: withDefault('boolean', false),
  MODE: oneOf(['test', 'live']),
}
const variable = (definition) => parserOf(definition, { coerce: true })
const ours = {
  ...Object.fromEntries(Object.entries(shape).map(([name, definition]) => [name, variable(definition)])),
  RETRIES: variable('integer|undefined'),
}
const theirs = {
  DATABASE_URL: z.url(),
  PORT: z.coerce.number().int().min(1).max(65535).default(3000),
  DEBUG: z.stringbool().default(false),
  MODE: z.enum(['test', 'live']),
  RETRIES: z.coerce.number().int().optional(),
}

const given = { DATABASE_URL: 'postgres://db.example/shop', MODE: 'live', OTHER: 'x' }
const defaults = { DATABASE_URL: given.DATABASE_URL, MODE: 'live', PORT: 3000, DEBUG: false }

function read(server, runtimeEnv, more = {}) {
  const onValidationError = (issues) => {
    throw issues
  }
  try {
    return { ...createEnv({ server, runtimeEnv: { ...runtimeEnv }, onValidationError, ...more }) }
  } catch (issues) {
    return issues.map(({ path }) => path.join('.'))
  }
}

describe.each([
  ['defaults', given, defaults],
  [
    'text that converts',
    { ...given, PORT: '80', DEBUG: 'true', RETRIES: '2' },
    { ...defaults, PORT: 80, DEBUG: true, RETRIES: 2 },
  ],
  ['blank variables', { ...given, PORT: '', DEBUG: '', RETRIES: '' }, defaults],
  ['each variable that is wrong', { PORT: '0', MODE: 'other' }, ['DATABASE_URL', 'PORT', 'MODE']],
])('%s', (_, runtimeEnv, expected) => {
  it('are read by t3-env as with zod', () => {
    expect(read(ours, runtimeEnv)).toEqual(expected)
    expect(read(theirs, runtimeEnv, { emptyStringAsUndefined: true })).toEqual(expected)
  })

  it('are read alike by one parser', () => {
    const { value, issues } = variable({ ...shape, 'RETRIES?': 'integer' }).tryParse(runtimeEnv)
    expect(value ?? issues.map(({ path }) => path.join('.'))).toEqual(expected)
  })
})

it("serves as t3-env's final schema", () => {
  const createFinalSchema = (fields) => parserOf(fields)
  expect(read(ours, { ...given, PORT: '80' }, { createFinalSchema })).toEqual({ ...defaults, PORT: 80 })
})

it('reads process.env itself', () => {
  expect(variable({ PATH: 'string', NO_SUCH_PORT: withDefault('integer', 1) }).parse(process.env)).toEqual({
    PATH: process.env.PATH,
    NO_SUCH_PORT: 1,
  })
})

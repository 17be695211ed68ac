// What a user's own tests do with the package. Jest and vitest each run these, in each of their environments.
const { mkdtempSync, readFileSync, rmSync, writeFileSync } = require('node:fs')
const { tmpdir } = require('node:os')
const { join } = require('node:path')
const util = require('node:util')
const v8 = require('node:v8')

function thrownBy(action) {
  try {
    action()
  } catch (error) {
    return error
  }
  throw new Error('Nothing was thrown.')
}

/** `runner` is the runner's API, and `earlyDate` was made before timers were faked. */
module.exports = function declareCases({ it, expect }, { jstc, cli, z, earlyDate }) {
  const { allOf, arrayOf, JSTC, JSTypeChecker, parserOf, transform, TypeCheckError, withDefault } = jstc
  const { command, renderConfigSchema, run, runCaptured, string, number } = cli

  /** Holds a definition to zod's verdicts, with closures and again once code has been generated. */
  function expectAsZod(definition, schema, values) {
    const expected = values.map((value) => schema.safeParse(value).success)
    expect(expected).toContain(true)
    for (const level of ['boundary', 'hardened']) {
      const type = new JSTypeChecker(level).type(definition)
      for (let round = 0; round < 300; round++) values.map(type.is)
      expect(values.map((value) => new JSTypeChecker(level).is(value, definition))).toEqual(expected)
      expect(values.map(type.is)).toEqual(expected)
    }
  }

  it('takes the class Date for valid dates', () => {
    const values = [new Date(), earlyDate, new Date(Number.NaN), '2031-05-10']
    for (const definition of [Date, 'Date']) {
      expect(values.map((value) => JSTC.is(value, definition))).toEqual([true, true, false, false])
      expectAsZod(definition, z.date(), [values[0], ...values.slice(2)])
    }
  })

  it("coerces a date's text", () => {
    const text = '2031-05-10T12:00:00Z'
    for (const at of [Date, 'Date']) {
      const parser = parserOf({ at }, { coerce: true })
      expect(parser.parse({ at: text })).toEqual(z.object({ at: z.coerce.date() }).parse({ at: text }))
      expect(parser.parse({ at: text }).at).toBeInstanceOf(Date)
      expect(parser.toJSONSchema({ io: 'output' }).properties.at.format).toBe('date-time')
    }
  })

  it('gives a default by the clock of the test, and copies a fixed date', () => {
    const before = Date.now()
    const parser = parserOf({ now: withDefault(Date, () => new Date()), fixed: withDefault(Date, new Date(5)) })
    const result = parser.parse({})
    expect(result.now.getTime()).toBeGreaterThanOrEqual(before)
    expect(result.fixed).toEqual(new Date(5))
  })

  it('gives results that are strictly equal to literals', () => {
    const parser = parserOf({ rows: arrayOf({ id: 'integer' }), tags: 'Set<string>', counts: 'Record<string, 1>' })
    const value = { rows: [{ id: 1 }], tags: new Set(['a']), counts: { a: 1 } }
    expect(parser.parse(value)).toStrictEqual(value)
    expect(() => parser.parse({})).toThrow(TypeCheckError)
    expect(thrownBy(() => parser.parse({}))).toBeInstanceOf(Error)
  })

  it("reads the environment's FormData and URLSearchParams", () => {
    const parser = parserOf({ name: 'string', ids: 'integer[]', 'photo?': File }, { coerce: true })
    const form = new FormData()
    const query = new URLSearchParams('name=Kim&ids=1&ids=2')
    for (const [key, value] of query) form.append(key, value)
    expect([parser.parse(form), parser.parse(query)]).toEqual(Array(2).fill({ name: 'Kim', ids: [1, 2] }))
    form.set('photo', new File([], ''))
    expect(parser.parse(form).photo).toBeUndefined()
    form.set('photo', new File(['abc'], 'a.png'))
    expect(parser.parse(form).photo.size).toBe(3)
    expect(parser.toJSONSchema().properties.photo).toEqual({ type: 'string', format: 'binary' })
  })

  if (typeof document === 'object') {
    it('reads a form on the page', () => {
      document.body.innerHTML = '<form><input name="rows[0].qty" value="2"><input type="file" name="photo"></form>'
      const parser = parserOf({ rows: arrayOf({ qty: 'integer' }), 'photo?': File }, { coerce: true })
      expect(parser.parse(new FormData(document.forms[0]))).toEqual({ rows: [{ qty: 2 }] })
    })
  }

  it('takes each kind of error for an Error', () => {
    const controller = new AbortController()
    controller.abort()
    const fromNode = thrownBy(() => readFileSync(join(tmpdir(), 'no such folder', 'file')))
    const errors = [new DOMException('Gone', 'AbortError'), controller.signal.reason, fromNode, new TypeError()]
    for (const definition of ['Error', Error])
      expect([...errors, { message: '' }].map((value) => JSTC.is(value, definition))).toEqual([
        true,
        true,
        true,
        true,
        false,
      ])
  })

  it("takes the values that Node makes outside the test's realm", () => {
    const outside = v8.deserialize(v8.serialize({ data: { a: [1] }, at: new Date(0), map: new Map(), pattern: /a/ }))
    expect(JSTC.validate(outside, { data: 'plainObject', at: Date, map: Map, pattern: RegExp }).issues).toBeUndefined()
    for (const bytes of [Buffer.from('a'), new util.TextEncoder().encode('a'), new Uint8Array(1)])
      expect(JSTC.is(bytes, Uint8Array)).toBe(true)
    expect(parserOf({ PATH: 'string' }, { coerce: true }).parse(process.env)).toEqual({ PATH: process.env.PATH })
  })

  it("judges addresses with the environment's URL", () => {
    expectAsZod('url', z.url(), ['https://a.example', 'mailto:a@b.example', 'a.example', '/path', 'https://'])
    expectAsZod('httpUrl', z.httpUrl(), ['https://a.example/x', 'ftp://a.example', '/path'])
  })

  it('exports the result of an allOf', () => {
    const size = transform('string', (text) => text.length, 'number')
    const schema = parserOf(allOf({ a: size }, { a: 'string' })).toJSONSchema({ io: 'output' })
    expect(schema.properties).toEqual({ a: { type: 'number' } })
  })

  const serve = command({
    name: 'serve',
    options: { port: number().default(80), host: string().secret() },
    handler: ({ port }, { stdout }) => stdout.write(`${port}`),
  })

  it('reads a config file, and writes its schema', async () => {
    const cwd = mkdtempSync(join(tmpdir(), 'x-lib-'))
    try {
      writeFileSync(join(cwd, 'serve.json'), '\ufeff{ "port": 8080 }')
      const outcome = await runCaptured(serve, [], { cwd, config: { files: ['serve.json'] } })
      expect(outcome).toEqual({ exitCode: 0, stdout: '8080', stderr: '' })
    } finally {
      rmSync(cwd, { recursive: true })
    }
    expect(JSON.stringify(await renderConfigSchema(serve))).toContain('port')
  })

  it('shows help, a usage error, and a result as a table and as JSON', async () => {
    expect((await runCaptured(serve, ['--help'])).stdout).toContain('--port')
    expect(await runCaptured(serve, ['--port', 'x'])).toMatchObject({ exitCode: 2 })
    const list = command({ name: 'list', output: arrayOf({ at: Date }), handler: () => [{ at: new Date(0) }] })
    expect((await runCaptured(list, [])).stdout).toContain('1970-01-01')
    expect((await runCaptured(list, ['--json'], { json: true })).stdout).toContain('"1970-01-01T00:00:00.000Z"')
  })

  it('gives a handler its input', async () => {
    const cat = command({
      name: 'cat',
      async handler(_, { stdin, stdout }) {
        for await (const chunk of stdin) stdout.write(chunk)
      },
    })
    expect(await runCaptured(cat, [], { stdin: 'Bodø' })).toEqual({ exitCode: 0, stdout: 'Bodø', stderr: '' })
  })

  it('ends a run whose handler reads the signal', async () => {
    const seen = []
    const watch = command({ name: 'watch', handler: async (_, { signal }) => void seen.push(signal.aborted) })
    await run(watch, { argSource: ['node', 'watch'] })
    await runCaptured(watch, [])
    expect(seen).toEqual([false, false])
  })

  // Only vitest has this matcher.
  if (expect.schemaMatching) {
    it('shows the issues of a schema that a value does not match', () => {
      const shownFor = (schema) => {
        expect({ a: 'text' }).toEqual({ a: expect.schemaMatching(schema) })
        const error = thrownBy(() => expect({ a: 1 }).toEqual({ a: expect.schemaMatching(schema) }))
        expect(error.name).toBe('AssertionError')
        return util.inspect(error.expected, { depth: 9 })
      }
      for (const schema of [z.string(), parserOf('string'), JSTC.type('string')])
        expect(shownFor(schema)).toContain('expected string')
    })
  }

  it('can be printed in a failure, as can a parser and a command', () => {
    for (const value of [JSTC.type('string'), parserOf('string'), serve])
      expect(thrownBy(() => expect({ value, n: 1 }).toEqual({ value, n: 2 })).message).toMatch(/equal/i)
  })
}

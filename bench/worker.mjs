// Prepares one job for one library, then answers each message from its parent with one sample.
import assert from 'node:assert/strict'
import { EXPECTED, LINE, parsers } from './parsers.mjs'
import { manyShapes, rowsOf, rowsToParse, shapes, withRole } from './shapes.mjs'
import { validators } from './validators.mjs'

const [job, library, workload] = process.argv.slice(2)

/** Samples nanoseconds per operation for 10 ms. `pass` does `operations` of them and returns a sum, which must be `expected`. */
const time = (pass, operations, expected) => () => {
  const start = performance.now()
  let passes = 0
  do {
    if (pass() !== expected) throw new Error(`${library} gave a wrong result`)
    passes++
  } while (performance.now() - start < 10)
  return ((performance.now() - start) * 1e6) / (passes * operations)
}

function timeRows(check, rows, expected) {
  const pass = () => {
    let sum = 0
    for (let index = 0; index < rows.length; index++) sum += +check(rows[index])
    return sum
  }
  return time(pass, rows.length, expected)
}

function timeChecks(check, { rows, verdicts }) {
  assert.deepEqual(
    rows.map((row) => check(row)),
    verdicts,
  )
  return timeRows(check, rows, verdicts.filter(Boolean).length)
}

const heapAfterCollecting = () => globalThis.gc() ?? process.memoryUsage().heapUsed

const SCALED = {
  // An invalid value at the level that generates no code: the costliest way through.
  async rows(size) {
    const shape = { array: shapes.nested, length: size }
    const { schema } = (await validators['jstc hardened']())(shape)
    const [row] = rowsOf(shape, 1, 1).rows
    return () => schema.validate(row).issues
  },
  async tokens(size) {
    const { Command } = await import('@x/lib/cli')
    const app = new Command('app')
      .addArgument('[files...]', '')
      .addOption('--id <n...>', '', { type: 'integer' })
      .addOption('-q', '')
    const argv = Array.from({ length: size }, (_, n) => ['--id', `${n}`, '-q', `file${n}`][n % 4])
    return () => app.parseArgv(argv)
  },
  async commands(size) {
    const { Command } = await import('@x/lib/cli')
    return () => {
      const app = new Command('app').addOption('-q', '')
      for (let n = 0; n < size; n++) app.addSubcommand(`task${n}`).addOption('--port <n>', '', { type: 'integer' })
      return app.parseArgv([`task${size - 1}`, '--port', '1'])
    }
  },
}

const jobs = {
  async is() {
    const define = await validators[library]()
    if (workload !== 'many')
      return timeChecks(define(shapes[workload]).is, rowsOf(shapes[workload], workload === 'array' ? 16 : 1024))
    const sets = manyShapes.map((shape) => ({ is: define(shape).is, ...rowsOf(shape, 24) }))
    const mixed = Array.from({ length: 24 }, (_, n) =>
      sets.map(({ is, rows, verdicts }) => ({ is, row: rows[n], verdict: verdicts[n] })),
    ).flat()
    return timeChecks(({ is, row }) => is(row), { rows: mixed, verdicts: mixed.map(({ verdict }) => verdict) })
  },

  // Without the cost of a refusal, which for sury is an exception.
  async isValid() {
    const { is } = (await validators[library]())(shapes[workload])
    return timeChecks(is, rowsOf(shapes[workload], 1024, Infinity))
  },

  // As a program calls it: on the type, from the first check on, while other types are in use.
  async method() {
    const define = await validators[library]()
    for (const shape of manyShapes.slice(0, 6)) rowsOf(shape, 4096).rows.filter(define(shape).is)
    const { schema } = define(shapes[workload])
    const check = library === 'jstc' ? (row) => schema.is(row) : (row) => schema.allows(row)
    return timeChecks(check, rowsOf(shapes[workload], 1024))
  },

  async issues() {
    const { issues } = (await validators[library]())(shapes[workload])
    const { rows } = rowsOf(shapes[workload], 1024, 1)
    return timeRows((row) => issues(row) > 0, rows, rows.length)
  },

  async positions() {
    const data = rowsOf({ object: { a: 'string', b: 'number', c: 'boolean' } }, 1024)
    const isMixed = workload === 'expressions'
    if (library === 'jstc') {
      const { JSTC } = await import('@x/lib/jstc')
      if (isMixed)
        return timeChecks(
          ({ a, b, c }) => JSTC.for([a, b, c]).check(['string', 'number(0..)', 'boolean|undefined']),
          data,
        )
      return timeChecks(({ a, b, c }) => JSTC.for([a, b, c]).check(['string', 'number', 'boolean']), data)
    }
    if (library === 'sury') {
      const S = await import('sury')
      const is = S.isInput(
        S.schema([S.string, isMixed ? S.gte(S.number, 0) : S.number, isMixed ? S.optional(S.boolean) : S.boolean]),
      )
      return timeChecks(({ a, b, c }) => is([a, b, c]), data)
    }
    const z = await import('zod')
    const tuple = z.compile(
      z.tuple([z.string(), isMixed ? z.number().min(0) : z.number(), isMixed ? z.boolean().optional() : z.boolean()]),
    )
    return timeChecks(({ a, b, c }) => z.validate(tuple, [a, b, c]), data)
  },

  async parse() {
    const parse = (await validators[library]())(withRole(shapes[workload])).parser()
    const { rows, results } = rowsToParse(shapes[workload], workload === 'array' ? 8 : 1024)
    const before = JSON.stringify(rows)
    // The second time is for a library that changes its code once it is hot.
    for (const _ of ['cold', 'hot'])
      assert.deepEqual(
        rows.map((row) => parse(row)),
        results,
      )
    assert.equal(JSON.stringify(rows), before)
    // A result that went nowhere might never be built.
    const kept = { result: undefined }
    const parseAndKeep = (row) => {
      kept.result = parse(row)
      return kept.result !== row
    }
    return timeRows(parseAndKeep, rows, rows.length)
  },

  // A nested record with one bad field. The workload names the call.
  async refuse() {
    const issuesOf = (await validators[library]())(withRole(shapes.nested)).refusers()[workload]
    const { rows } = rowsOf(shapes.nested, 1024, 1)
    return timeRows((row) => issuesOf(row).length, rows, rows.length)
  },

  async tokens() {
    const parse = await parsers[library]()
    assert.deepEqual(parse(LINE), EXPECTED)
    return timeRows((argv) => parse(argv)[3], Array(50).fill(LINE), 100)
  },

  async types() {
    const define = await validators[library]()
    const [row] = rowsOf(shapes.nested, 1).rows
    const create = (_, n) => {
      const defined = define({ object: { ...shapes.nested.object, [`key${n}`]: 'string' } })
      if (workload === 'used') assert.equal(defined.is(row), false)
      return defined.schema
    }
    return () => {
      const before = heapAfterCollecting()
      globalThis.kept = Array.from({ length: 10_000 }, create)
      return (heapAfterCollecting() - before) / 1e6
    }
  },

  async scaledTime() {
    const work = await SCALED[library](Number(workload))
    return time(() => Boolean(work()), 1, true)
  },

  // The young generation is made large enough that nothing is collected, so its growth is all that was allocated.
  async scaledMemory() {
    const work = await SCALED[library](Number(workload))
    for (let round = 0; round < 5; round++) work()
    return () => {
      const before = heapAfterCollecting()
      work()
      return process.memoryUsage().heapUsed - before
    }
  },
}

const sample = await jobs[job]()
process.on('message', () => process.send(sample()))
process.send('ready')

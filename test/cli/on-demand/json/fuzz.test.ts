import { CliError, Command, runCaptured } from '@x/lib/cli'
import { JSTypeChecker, parserOf } from '@x/lib/jstc'
import { Ajv2020 } from 'ajv/dist/2020.js'
import addFormats from 'ajv-formats'
import fc from 'fast-check'
import { expect, it } from 'vitest'
import { anyCases, jsonCases, withNames } from '../../../support/definitions.js'
import { holds, scaled } from '../../../support/fuzz.js'
import { anyLine, commandOf, linesFor, treeAt } from '../../../support/trees.js'

const SETTINGS = { json: true, version: '1', completion: true, env: {} }

function validatorOf(schema) {
  const ajv = new Ajv2020({ strict: false, logger: false, ownProperties: true, validateSchema: false, meta: false })
  return addFormats(ajv, ['date-time']).compile(schema)
}

const HANDLERS = {
  gives: ({ arguments: all, options }) => ({ all, options }),
  fails: () => Promise.reject(new CliError('No.', { exitCode: 9 })),
  throws: () => null.length,
  'gives what does not fit': () => 'text',
  'gives what JSON cannot hold': () => ({ all: [Symbol()], options: {} }),
}

/** A tree whose commands all print, and have an output unless `isPlain`. */
function programOf(tree, handler, isPlain) {
  const action = (input, { stdout }) => stdout.write('noise\n') && HANDLERS[handler](input)
  return commandOf(tree, action, 'app', [], (leaf) => isPlain || leaf.setOutput({ all: 'array', options: 'Record' }))
}

const trees = treeAt(0).chain((tree) => fc.tuple(fc.constant(tree), linesFor(tree)))

it('prints one document for any tree and line, with the exit code of the same line without the flag', async () => {
  const seen = new Set()
  const property = fc.asyncProperty(
    trees,
    fc.option(anyLine, { freq: 2 }),
    fc.constantFrom(...Object.keys(HANDLERS)),
    fc.nat(9),
    fc.nat(),
    async ([tree, meant], other, handler, plainness, place) => {
      const words = other ?? meant.words
      const ran = (line) => runCaptured(programOf(tree, handler, plainness === 0), line, SETTINGS)
      const { stdout, exitCode } = await ran(['--json', ...words])
      expect(stdout).toMatch(/^.+\n$/)
      const document = JSON.parse(stdout)
      expect('error' in document).toBe(exitCode !== 0)
      const isJsonsFault = plainness === 0 || handler === 'gives what JSON cannot hold'
      if (!isJsonsFault) expect(exitCode).toBe((await ran(words)).exitCode)
      seen.add(document.error?.code ?? ('usage' in document ? 'help' : 'result'))
      for (const { schema } of document.usage ? [...document.options, ...document.arguments] : []) validatorOf(schema)
      if (!other && !document.error) expect(document).toEqual({ all: meant.arguments, options: meant.options })

      // Elsewhere it may be a value, or be passed through. Then the run is one for a person.
      const moved = await ran(words.toSpliced(place % (words.length + 1), 0, '--json'))
      const mayBeValue = words.includes('--') || /dashed|paths|verbatim/.test(JSON.stringify(tree))
      if (!mayBeValue || moved.stdout.startsWith('{')) expect(JSON.parse(moved.stdout)).toBeTypeOf('object')
    },
  )
  await holds(300, property)
  expect([...seen].sort()).toEqual(['failure', 'help', 'result', 'usage'])
})

it.each([
  ['that JSON Schema can express', jsonCases],
  ['of any kind', anyCases],
])('gives, for a definition %s, only results that fit its schema', async (_, cases) => {
  let fitted = 0
  const property = fc.asyncProperty(cases, fc.boolean(), async ([definition, values], isParser) => {
    const checker = withNames(new JSTypeChecker())
    const parser = parserOf(definition, { checker })
    const asked = async (value, ...line) => {
      const app = new Command('app')
        .setChecker(checker)
        .setOutput(isParser ? parser : definition)
        .action(() => value)
      const { stdout, exitCode } = await runCaptured(app, ['--json', ...line], SETTINGS)
      return { document: JSON.parse(stdout), exitCode }
    }
    const { output } = (await asked(undefined, '--help')).document
    const fits = validatorOf(output)
    for (const value of values) {
      const { document, exitCode } = await asked(value)
      if (!parser.tryParse(value).ok) expect(document.error.message).toContain('does not fit its output')
      else if (exitCode !== 0) expect(document.error.message).toContain('cannot be written as JSON')
      // Ajv itself mishandles this key. And a year of six digits is a limit of the help's `date-time`, unlike a tool's.
      else if (!/__proto__|"[+-]\d{6}-\d\d-/.test(JSON.stringify([output, document]))) {
        expect(fits(document), JSON.stringify({ document, output, errors: fits.errors })).toBe(true)
        fitted++
      }
    }
  })
  await holds(120, property)
  expect(fitted).toBeGreaterThan(scaled(150))
})

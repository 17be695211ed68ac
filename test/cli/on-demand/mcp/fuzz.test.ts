import { Command } from '@x/lib/cli'
import { JSTypeChecker, parserOf } from '@x/lib/jstc'
import { Ajv } from 'ajv'
import { Ajv2020 } from 'ajv/dist/2020.js'
import addFormats from 'ajv-formats'
import fc from 'fast-check'
import { expect, it } from 'vitest'
import { modelOf } from '../../../../src/cli/model/command.js'
import { toJsonData } from '../../../../src/cli/on-demand/json/data.js'
import { answerOf, maskingOf } from '../../../../src/cli/on-demand/mcp/answer.js'
import { listedOutputOf } from '../../../../src/cli/on-demand/mcp/schemas.js'
import { textsIn } from '../../../../src/common/texts-in.js'
import { anyCases, jsonCases, withNames } from '../../../support/definitions.js'
import { holds, scaled } from '../../../support/fuzz.js'

// The steps of a call from the parsed result on, without its processes, and without the server's own last check.

const NOTHING = { text: '', isCut: false }

const formatCases = fc.constantFrom(
  ['httpUrl', ['https://a.example/?filter[a]=1', 'https://a.example/Köln']],
  ['url|uri', ['mailto:a b', 'a:', 'http://[::1]/|']],
  ['email[]', [['root@localhost', '"a b"@c.example']]],
  [{ id: 'uuid', host: 'hostname' }, [{ id: '00000000-1234-4000-8000-000000000000', host: 'a.example' }]],
  ['Set<Date>', [new Set([new Date(8.64e15), new Date(-8.64e15), new Date(0), new Date(0)])]],
  ['isoDate|isoTime|isoDateTime|isoDuration', ['0000-02-29', '23:59:60Z', '2030-01-31T12:00:00Z', 'PT1.5S']],
  ['ipv4|ipv6|base64', ['0.0.0.0', '::ffff:1.2.3.4', 'YQ==']],
  [{ 'toString?': 'string', text: 'string(2..)' }, [Object.assign(Object.create(null), { text: '😀😀' })]],
)

// Older clients read a schema as draft 7.
const AJVS = [Ajv2020, Ajv].map((Draft) =>
  addFormats(new Draft({ strict: false, logger: false, validateSchema: false, meta: false })),
)

function jsonOf(parsed) {
  try {
    return parsed.ok ? JSON.stringify(toJsonData(parsed.value)) : undefined
  } catch {
    return undefined
  }
}

it.each([
  ['that JSON Schema can express', jsonCases],
  ['of any kind', anyCases],
  ['with formats', formatCases],
])('gives, for a definition %s, only results that pass the listed schema', async (_, cases) => {
  let passed = 0
  const property = fc.property(
    cases,
    fc.boolean(),
    fc.nat(),
    fc.nat(8),
    ([definition, values], hasSecrets, pick, from) => {
      const checker = withNames(new JSTypeChecker())
      const model = modelOf(new Command('app').setChecker(checker).setOutput(definition))
      const { schema, isWrapped } = listedOutputOf(model.behaviour.output, hasSecrets)
      const tool = { path: [model], isWrapped, listing: { outputSchema: schema } }
      const validators = AJVS.map((ajv) => ajv.compile(schema))
      const parser = parserOf(definition, { checker })
      for (const value of values) {
        const result = jsonOf(parser.tryParse(value))
        // Ajv itself mishandles this key.
        if (result === undefined || JSON.stringify([schema, result]).includes('__proto__')) continue
        const texts = textsIn(JSON.parse(result))
        const text = texts[pick % texts.length] ?? 'a'
        const masking = maskingOf(hasSecrets ? [text, text.slice(from, from + 4)] : [])
        const outcome = { isReady: true, code: 0, result, stdout: NOTHING, stderr: NOTHING }
        const { structuredContent, content } = answerOf(tool, outcome, masking, () => true)
        if (!structuredContent) expect(content[0].text).toContain('The command ran, but its result holds a secret')
        else {
          for (const fits of validators) expect(fits(structuredContent), JSON.stringify([content, schema])).toBe(true)
          passed++
        }
      }
    },
  )
  await holds(120, property)
  expect(passed).toBeGreaterThan(scaled(100))
})

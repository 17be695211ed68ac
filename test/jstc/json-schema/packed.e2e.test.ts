import { join } from 'node:path'
import { build } from 'esbuild'
import { expect, it } from 'vitest'
import { checkout, folderWith, runScript } from '../../support/consumer.js'

async function bundleOf(names) {
  const entry = join(folderWith({ 'main.js': `export { ${names} } from '@x/lib/jstc'` }), 'main.js')
  const { outputFiles } = await build({ entryPoints: [entry], bundle: true, minify: true, format: 'esm', write: false })
  return outputFiles[0].text
}

it.each([
  ['deepPartial', 'so its depth has no end'],
  ['fieldsOf', 'whose members have keys of their own'],
  ['flattenIssues', 'each issue must have a message'],
])('lets a bundler drop %s', async (name, text) => {
  const usual = 'JSTC, parserOf, partial, pick, annotate'
  expect(await bundleOf(`${usual}, ${name}`)).toContain(text)
  expect(await bundleOf(usual)).not.toContain(text)
})

it('names both causes of a promise from another library, and leaves no rejection unhandled', () => {
  const { stdout, ...rest } = runScript(`
    import { arrayOf, JSTC, JSTypeChecker, parserOf, transform } from '@x/lib/jstc'
    import { z } from ${JSON.stringify(join(checkout, 'node_modules/zod/index.js'))}
    const site = z.url().refine((text) => new URL(text).port === '')
    const uses = [
      () => JSTC.is({ site: 'x' }, { site }),
      () => parserOf({ site }).tryParse({ site: 'x' }),
      () => parserOf(arrayOf([site, null]), { coerce: true }).parse(['x']),
      () => parserOf(transform('string', String, site)).parse('x'),
      () => JSTC.validate('x', z.string().refine(async () => true)),
    ]
    for (const use of uses) {
      try { use() } catch (error) { console.log(String(error)) }
    }
    console.log(new JSTypeChecker('none').is('x', site))`)
  const message =
    "DefinitionError: The check 'zod schema' returned a promise, but checks must be synchronous. Either the schema is " +
    'asynchronous, or one of its functions threw. For an asynchronous rule, use withAsyncRules().\n'
  expect(stdout).toBe(`${message.repeat(5)}false\n`)
  expect(rest).toEqual({ status: 0, stderr: '' })
})

it('exports and patches what the other module format made', () => {
  const { stdout, stderr } = runScript(`
    import { createRequire } from 'node:module'
    import { deepPartial, JSTC } from '@x/lib/jstc'
    const other = createRequire(import.meta.url)('@x/lib/jstc')
    let parser = other.parserOf('string')
    for (let level = 0; level < 30; level++) parser = other.parserOf({ a: parser, b: parser })
    const patch = deepPartial({ at: other.JSTC.type({ x: 'number' }) })
    console.log(JSON.stringify(JSTC.type(parser).toJSONSchema()).length < 50_000, JSTC.is({ at: {} }, patch))`)
  expect({ stdout, stderr }).toEqual({ stdout: 'true true\n', stderr: '' })
})

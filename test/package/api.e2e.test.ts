import { join } from 'node:path'
import ts from 'typescript'
import { expect, inject, it } from 'vitest'
import { declaredApi, listed, OPTIONS } from '../support/api.js'
import { checkout, exec, folderWith, runScript } from '../support/consumer.js'
import { pages, textOf } from '../support/manual.js'

const reference = pages
  .filter((page) => page.startsWith('docs/reference/'))
  .map(textOf)
  .join()

it.each(['jstc', 'cli'])('the packed API of %s is the recorded one, and is documented', async (subpath) => {
  const file = join(inject('consumer'), `node_modules/@x/lib/dist/${subpath}.d.ts`)
  const api = declaredApi(ts.createProgram([file], OPTIONS), file)
  expect(listed(api)).toBe(textOf(`test/package/api-${subpath}.txt`))

  const { stdout } = runScript(`console.log(JSON.stringify(Object.keys(await import('@x/lib/${subpath}'))))`)
  expect(JSON.parse(stdout)).toEqual(api.filter(({ isTypeOnly }) => !isTypeOnly).map(({ name }) => name))
  expect(
    api
      .filter(({ name, documented }) => !documented || !new RegExp(`\`${name}\\b`).test(reference))
      .map(({ name }) => name),
  ).toEqual([])
})

it('shows plain types in hovers, and a sentence for a malformed type', () => {
  const source = `import { arrayOf, JSTC } from '@x/lib/jstc'
    import { Command } from '@x/lib/cli'
    const Order = JSTC.type({ id: 'uuid', 'note?': 'string', lines: arrayOf({ qty: 'integer(1..)' }) })
    const app = new Command('a').addOption('--port <n>', '', { type: 'integer', defaultValue: 1 }).addOption('-q', '').action(({ options }) => {})
    JSTC.type({ tags: 'string[' })`
  const file = join(folderWith({ 'main.ts': source }), 'main.ts')
  const program = ts.createProgram([file], OPTIONS)
  const checker = program.getTypeChecker()
  const hovers = {}
  const visit = (node) => {
    if (ts.isIdentifier(node))
      hovers[node.text] = checker.typeToString(
        checker.getTypeAtLocation(node),
        undefined,
        ts.TypeFormatFlags.NoTruncation,
      )
    ts.forEachChild(node, visit)
  }
  visit(program.getSourceFile(file))
  expect(hovers.Order).toBe('Type<{ id: string; lines: { qty: number; }[]; note?: string | undefined; }>')
  expect(hovers.options).toBe('{ port: number; q?: boolean | undefined; }')
  expect(hovers.app).toBe('Command<[], { port: number; q?: boolean | undefined; }, {}>')
  const errors = program
    .getSemanticDiagnostics(program.getSourceFile(file))
    .map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, ''))
  expect(errors).toEqual([expect.stringContaining("Invalid type 'string[': expected ']' but found the end.")])
})

it('type-checks 200 shapes of ten fields, and a chain of 200 options, within a budget of instantiations', async ({
  annotate,
}) => {
  const shape = (
    n,
  ) => `{ a${n}: 'string', b: 'integer(${n}..)', 'c?': 'email', d: "'x${n}'|'y'|null", e: 'number[](..${n + 1})', f: '[string, ${n}]',
    g: 'Record<string, boolean>', h: Date, i: { j${n}: 'uuid' }, k: ['string(${n}..)', 'undefined'] }`
  const instantiations = (source) => {
    const flags = [
      '--noEmit',
      '--strict',
      '--skipLibCheck',
      '--module',
      'nodenext',
      '--target',
      'es2022',
      '--extendedDiagnostics',
    ]
    const { status, stdout } = exec(join(checkout, 'node_modules/.bin/tsc'), [...flags, 'main.ts'], {
      cwd: folderWith({ 'main.ts': source }),
    })
    expect(status, stdout).toBe(0)
    return Number(/Instantiations: +(\d+)/.exec(stdout)[1])
  }
  const shapes = Array.from(
    { length: 200 },
    (_, n) =>
      `export const row${n}: { b: number, f: [string, ${n}], d: unknown, e: number[], k: unknown } = JSTC.type(${shape(n)}).assert(0)`,
  )
  const options = Array.from(
    { length: 200 },
    (_, n) => `.addOption('--o${n} <n>', '', { type: 'integer', defaultValue: ${n} })`,
  )
  const counts = [
    instantiations(`import { JSTC } from '@x/lib/jstc'\n${shapes.join('\n')}`),
    instantiations(
      `import { CLI } from '@x/lib/cli'\nnew CLI({ argv: [] }).command('a')${options.join('')}.on('command', () => {}).action(({ options }) => options.o0 + options.o199)`,
    ),
  ]
  await annotate(`Instantiations: ${counts.join(' and ')}`)
  expect(counts[0]).toBeLessThan(750_000)
  expect(counts[1]).toBeLessThan(500_000)
})

// What our static types cost the compiler, beside zod's. The figures are counts, so they are the same on any machine.
import { mkdirSync, writeFileSync } from 'node:fs'
import { resolve } from 'node:path'
import ts from 'typescript'

const IMPORTS = {
  jstc: "import { arrayOf, extend, JSTC, omit, parserOf, partial, withDefault } from '@x/lib/jstc'",
  zod: "import { z } from 'zod'",
}

/** The fields that records are made of. `n` varies the names and limits, so that the compiler's caches get no free ride. */
const FIELDS = [
  (n) => ({ key: `id${n}`, jstc: "'uuid'", zod: 'z.uuid()' }),
  (n) => ({ key: `name${n}`, jstc: `'string(1..${n + 20})'`, zod: `z.string().min(1).max(${n + 20})` }),
  (n) => ({ key: `email${n}`, jstc: "'email'", zod: 'z.email()', optional: true }),
  (n) => ({ key: `count${n}`, jstc: `'integer(0..${n + 1})'`, zod: `z.int().min(0).max(${n + 1})` }),
  (n) => ({ key: `state${n}`, jstc: `"'new'|'open${n}'|'done'"`, zod: `z.enum(['new', 'open${n}', 'done'])` }),
  (n) => ({ key: `tags${n}`, jstc: "'string[]'", zod: 'z.array(z.string())' }),
  (n) => ({ key: `note${n}`, jstc: "'string|null'", zod: 'z.string().nullable()' }),
  (n) => ({ key: `active${n}`, jstc: "withDefault('boolean', true)", zod: 'z.boolean().default(true)' }),
  (n) => ({
    key: `address${n}`,
    jstc: `{ city${n}: 'string', 'zip?': 'string' }`,
    zod: `z.object({ city${n}: z.string(), zip: z.string().optional() })`,
  }),
  (n) => ({
    key: `lines${n}`,
    jstc: `arrayOf({ sku${n}: 'string', price: 'number' })`,
    zod: `z.array(z.object({ sku${n}: z.string(), price: z.number() }))`,
  }),
]

const WRITERS = {
  jstc: {
    parser: (fields) =>
      `parserOf({ ${fields.map(({ key, optional, jstc }) => `'${key}${optional ? '?' : ''}': ${jstc}`).join(', ')} })`,
    first: "{ k0: 'string' } as const",
    steps: [
      (base, n) => `extend(${base}, { k${n}: 'integer', spare${n}: 'string' })`,
      (base, n) => `omit(${base}, ['spare${n - 1}'])`,
      (base) => `partial(${base})`,
    ],
    parse: (definition) => `parserOf(${definition}).parse(0)`,
  },
  zod: {
    parser: (fields) =>
      `z.object({ ${fields.map(({ key, optional, zod }) => `${key}: ${zod}${optional ? '.optional()' : ''}`).join(', ')} })`,
    first: 'z.object({ k0: z.string() })',
    steps: [
      (base, n) => `${base}.extend({ k${n}: z.int(), spare${n}: z.string() })`,
      (base, n) => `${base}.omit({ spare${n - 1}: true })`,
      (base) => `${base}.partial()`,
    ],
    parse: (schema) => `${schema}.parse(0)`,
  },
}

/** A parser for these fields, and a use of each, since the compiler works out only the types that are asked for. */
const parsedAndUsed = (library, name, fields) => `const ${name} = ${WRITERS[library].parser(fields)}.parse(0)
export const ${name}Used = [${fields.map(({ key }) => `${name}.${key}`).join(', ')}]`

const WORKLOADS = {
  '300 shapes': (library) =>
    Array.from({ length: 300 }, (_, n) =>
      parsedAndUsed(
        library,
        `row${n}`,
        FIELDS.map((field) => field(n)),
      ),
    ).join('\n'),
  'one shape of 200 keys': (library) =>
    parsedAndUsed(
      library,
      'row',
      Array.from({ length: 200 }, (_, n) => FIELDS[n % FIELDS.length](n)),
    ),
}

const OPTIONS = {
  strict: true,
  skipLibCheck: true,
  module: ts.ModuleKind.NodeNext,
  target: ts.ScriptTarget.ES2022,
  types: [],
}

/** Declaration files by name. Reading those again would take most of the time. */
const declarations = new Map()

/** Checks `source` as a module in `folder`, from which both libraries must resolve. */
function compile(library, source, folder) {
  const file = resolve(folder, 'compiled.mts')
  mkdirSync(folder, { recursive: true })
  writeFileSync(file, `${IMPORTS[library]}\n${source}\n`)
  const host = ts.createCompilerHost(OPTIONS)
  const read = host.getSourceFile
  host.getSourceFile = (name, ...rest) => {
    if (resolve(name) === file) return read(name, ...rest)
    if (!declarations.has(name)) declarations.set(name, read(name, ...rest))
    return declarations.get(name)
  }
  const program = ts.createProgram([file], OPTIONS, host)
  const errors = program.getSemanticDiagnostics(program.getSourceFile(file))
  return { errors, instantiations: program.getInstantiationCount() }
}

function fail([{ messageText }]) {
  throw new Error(`The workload does not compile: ${ts.flattenDiagnosticMessageText(messageText, '\n')}`)
}

/** How many types the compiler instantiates for one of `WORKLOADS`, by its name. */
export function instantiationsFor(library, workload, folder) {
  const { errors, instantiations } = compile(library, WORKLOADS[workload](library), folder)
  return errors.length > 0 ? fail(errors) : instantiations
}

const TOO_DEEP = 2589
const MOST_STEPS = 256

/** The longest chain of `extend`, `omit` and `partial` whose first key is still typed, up to 256 steps. */
export function longestChain(library, folder) {
  const { first, steps, parse } = WRITERS[library]
  function compiles(length) {
    const lines = Array.from({ length }, (_, n) => `const s${n + 1} = ${steps[n % steps.length](`s${n}`, n + 1)}`)
    const use = `export const key: string | undefined = ${parse(`s${length}`)}.k0`
    const { errors } = compile(library, [`const s0 = ${first}`, ...lines, use].join('\n'), folder)
    if (errors.length > 0 && !errors.some(({ code }) => code === TOO_DEEP)) fail(errors)
    return errors.length === 0
  }
  let [longest, tooLong] = [0, MOST_STEPS + 1]
  while (tooLong - longest > 1) {
    const length = Math.min((longest + tooLong) >> 1, longest + 32)
    if (compiles(length)) longest = length
    else tooLong = length
  }
  return longest
}

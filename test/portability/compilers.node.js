// The type tests and the manual's examples against the packed package, on the oldest and the newest TypeScript.
import assert from 'node:assert/strict'
import { execFileSync, spawnSync } from 'node:child_process'
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'
import { after, test } from 'node:test'
import { fileURLToPath } from 'node:url'

const checkout = fileURLToPath(new URL('../..', import.meta.url))
const project = mkdtempSync(join(tmpdir(), 'x-lib-'))
after(() => rmSync(project, { recursive: true, force: true }))

const COMPILERS = { 'TypeScript 5.4': 'typescript-5-4', 'TypeScript 7': 'typescript' }

function write(name, content) {
  const file = join(project, name)
  mkdirSync(dirname(file), { recursive: true })
  writeFileSync(file, content)
  return file
}

const filesIn = (folder, ending) =>
  readdirSync(join(checkout, folder), { recursive: true })
    .filter((name) => name.endsWith(ending) && !name.includes('node_modules'))
    .map((name) => join(checkout, folder, name))

execFileSync('npm', ['pack', '--pack-destination', project], { cwd: checkout, stdio: 'pipe' })
const [tarball] = readdirSync(project)
write('package.json', '{ "private": true, "type": "module" }')
execFileSync('npm', ['install', '--offline', '--no-audit', join(project, tarball)], { cwd: project, stdio: 'pipe' })
for (const name of ['@types', 'commander', 'zod', 'yaml'])
  symlinkSync(join(checkout, 'node_modules', name), join(project, 'node_modules', name))

/** What a compiler has to say about these files. */
function complaintsOf(compiler, files, options) {
  const compilerOptions = {
    strict: true,
    noEmit: true,
    skipLibCheck: true,
    target: 'es2022',
    types: ['node'],
    ...options,
  }
  const config = write('tsconfig.json', JSON.stringify({ compilerOptions, files }))
  const tsc = fileURLToPath(new URL(`node_modules/${compiler}/bin/tsc`, import.meta.url))
  const { status, stdout, stderr } = spawnSync(process.execPath, [tsc, '-p', config], { encoding: 'utf8' })
  return status === 0 ? '' : `${stdout}${stderr}exit code ${status}`
}

// One that imports from src/ would have the compiler check our source, which is no promise to users.
const typeTests = filesIn('test', '.test-d.ts').filter((file) => !/from '[./]+\/src\//.test(readFileSync(file, 'utf8')))
const TYPE_TEST_OPTIONS = {
  module: 'esnext',
  moduleResolution: 'bundler',
  lib: ['es2023'],
  paths: { '@x/lib/*': ['./node_modules/@x/lib/dist/*.d.ts'] },
}

/** The package's types, by the names that the manual uses without importing them. */
const EXPORTED = new Map(
  ['jstc', 'cli'].flatMap((entry) =>
    readFileSync(join(checkout, `test/package/api-${entry}.txt`), 'utf8')
      .match(/(?<=^(?:type )?)[A-Z]\w+/gm)
      .map((name) => [name, `import('@x/lib/${entry}').${name}`]),
  ),
)

const STATED_TYPE = /^\s*(?:export )?(const|type) (\w+).*\/\/ type: (.*)$/gm
const SAME = 'type Same<A, B> = 0 extends 1 & A ? false : [A, B] extends [B, A] ? true : false'

/** Has the compiler itself hold an example to its `// type:` comments, since TypeScript 7 has no API to ask. */
function withStatedTypes(example) {
  const checked = example.replace(STATED_TYPE, (line, keyword, name, stated) => {
    const type = stated.replace(/\b[A-Z]\w+/g, (word) => EXPORTED.get(word) ?? word)
    return `${line}\n;true satisfies Same<${keyword === 'const' ? 'typeof ' : ''}${name}, ${type}>`
  })
  return `${checked}\n${SAME}\nexport {}`
}

const examples = [join(checkout, 'README.md'), ...filesIn('docs', '.md')]
  .flatMap((page) => [...readFileSync(page, 'utf8').matchAll(/^```ts\n(.*?)^```$/gms)].map(([, body]) => body))
  .filter((body) => body.includes('// type: '))
  .map((body, index) => ({ file: write(`example-${index}.ts`, withStatedTypes(body)), body }))

// `Register` holds for a whole program, so an example that declares it is one of its own.
const registers = ({ body }) => body.includes('interface Register')
const programs = [examples.filter((example) => !registers(example)), ...examples.filter(registers).map((one) => [one])]

for (const [name, compiler] of Object.entries(COMPILERS)) {
  test(`${name} passes the type tests`, () => {
    assert.ok(typeTests.length > 10)
    assert.equal(complaintsOf(compiler, typeTests, TYPE_TEST_OPTIONS), '')
  })

  test(`${name} infers the types that the manual states`, () => {
    assert.ok(examples.length > 10)
    for (const program of programs) {
      const files = program.map(({ file }) => file)
      assert.equal(complaintsOf(compiler, files, { module: 'nodenext' }), '')
    }
  })
}

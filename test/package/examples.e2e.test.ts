import { cpSync, readdirSync, readFileSync, symlinkSync } from 'node:fs'
import { join, relative } from 'node:path'
import ts from 'typescript'
import { beforeAll, describe, expect, it } from 'vitest'
import { checkout, exec, folderWith } from '../support/consumer.js'
import { pages } from '../support/manual.js'
import { served } from '../support/tools.js'

// Every `ts` and `js` block of the manual is compiled and run as `app.js`. A `text` block after it is its output. A
// `console` block is a transcript, in a folder that also holds the demo. A block with a file name is saved under that.
// Transcripts show that folder as /srv/app.
// A comment `// type: …` at the end of a line is the static type of what that line declares.

/** The examples of these pages need other libraries, and so are run in test/integrations. */
const RUN_ELSEWHERE = ['docs/guides/recipes.md']

const examples = pages
  .filter((page) => !RUN_ELSEWHERE.includes(page))
  .flatMap((page) => {
    const found = []
    for (const [, language, file, body] of readFileSync(join(checkout, page), 'utf8').matchAll(
      /^```(\w+) ?(\S*)\n(.*?)^```$/gms,
    )) {
      if (file) found.at(-1).files[file] = body
      else if (language === 'ts' || language === 'js')
        found.push({ page, files: { [`app.${language}`]: body }, transcripts: [] })
      else if (language === 'text') found.at(-1).transcripts.push(`$ node app.js\n${body}`)
      else if (language === 'console') found.at(-1).transcripts.push(body)
    }
    return found.map((example, index) => ({ ...example, title: `${page}, example ${index + 1}` }))
  })

function folderForExamples(files) {
  const root = folderWith({ ...files, 'node_modules/@types/.keep': '' })
  for (const name of ['@types/node', 'commander', 'zod', 'yaml', '@clack'])
    symlinkSync(join(checkout, 'node_modules', name), join(root, 'node_modules', name))
  return root
}

describe('the manual', () => {
  const compilerOptions = { strict: true, module: 'nodenext', target: 'es2022', skipLibCheck: true, types: ['node'] }
  let root: string
  let programs: ts.Program[]

  function compile(group) {
    const files = group.flatMap((example) =>
      Object.keys(example.files)
        .filter((name) => name.endsWith('.ts'))
        .map((name) => join(root, `${examples.indexOf(example)}`, name)),
    )
    const program = ts.createProgram(files, ts.convertCompilerOptionsFromJson(compilerOptions, root).options)
    program.emit()
    return program
  }

  beforeAll(() => {
    const sources = examples.flatMap(({ files }, index) =>
      Object.entries(files).map(([name, body]) => [`${index}/${name}`, body]),
    )
    root = folderForExamples(Object.fromEntries(sources))
    // An example that augments the package is compiled alone, or it would change the types of all the others.
    const augmenting = examples.filter(({ files }) => files['app.ts']?.includes('declare module'))
    const others = examples.filter((example) => !augmenting.includes(example))
    programs = [others, ...augmenting.map((example) => [example])].map(compile)
  })

  it('compiles', () => {
    const errors = programs
      .flatMap((program) => ts.getPreEmitDiagnostics(program))
      .map(({ file, messageText }) => {
        const example = file && examples[Number.parseInt(relative(root, file.fileName), 10)]
        return `${example?.title}: ${ts.flattenDiagnosticMessageText(messageText, '\n')}`
      })
    expect(errors).toEqual([])
  })

  it.each(examples.map((example) => [example.title, example]))('%s', (_, example) => {
    const cwd = join(root, `${examples.indexOf(example)}`)
    cpSync(join(checkout, 'examples/loglens'), cwd, { recursive: true })
    const shell = (line) =>
      exec('bash', ['--norc', '-c', `loglens() { node main.js "$@"; }; exec 2>&1; ${line}`], { cwd })
    if (example.transcripts.length === 0) expect(shell('node app.js')).toMatchObject({ status: 0 })
    for (const transcript of example.transcripts) {
      const lines = transcript.match(/^\$ .*/gm)
      expect(lines.map((line) => `${line}\n${shell(line.slice(2)).stdout.replaceAll(cwd, '/srv/app')}`).join('')).toBe(
        transcript,
      )
    }
  })

  it("offers an agent the options of a tool, and not the root's", async () => {
    const index = examples.findIndex(({ page }) => page === 'docs/reference/cli/tools.md')
    const { tools } = await served(readFileSync(join(root, `${index}/app.js`), 'utf8'))
    expect(Object.keys(tools.list.inputSchema.properties)).toEqual(['limit'])
  })

  it('states the types that the compiler infers', () => {
    // The manual leaves out what a hover adds to every optional key, and writes as one does in source.
    const tidied = (type) =>
      type
        .replace(/ \| undefined(?=;| \})/g, '')
        .replaceAll('; }', ' }')
        .replaceAll('"', "'")
    const flags = ts.TypeFormatFlags.NoTruncation | ts.TypeFormatFlags.InTypeAlias
    const files = programs.flatMap((program) => program.getRootFileNames().map((file) => ({ program, file })))
    const claims = files.flatMap(({ program, file }) => {
      const source = program.getSourceFile(file)
      const checker = program.getTypeChecker()
      return [...source.text.matchAll(/^(\s*(?:export )?(?:const|type) )\w.*\/\/ type: (.*)$/gm)].map((match) => {
        const name = ts.getTokenAtPosition(source, match.index + match[1].length)
        return {
          stated: tidied(match[2]),
          inferred: tidied(checker.typeToString(checker.getTypeAtLocation(name), undefined, flags)),
        }
      })
    })
    expect(claims.length).toBeGreaterThan(0)
    expect(claims.filter(({ stated, inferred }) => stated !== inferred)).toEqual([])
  })
})

describe('the examples folder', () => {
  function run(line, files) {
    const cwd = folderForExamples(files)
    cpSync(join(checkout, 'examples'), cwd, { recursive: true })
    return exec(process.execPath, line.split(' '), { cwd })
  }

  it('loglens filters and counts, by flags and by its config file', () => {
    const files = { '.loglens.json': '{ "top": { "by": "status", "limit": 2, "only": { "under": "/api" } } }' }
    const { stdout, stderr } = run(
      'loglens/main.js top loglens/requests.jsonl --json -q --only.since 2030-03-02',
      files,
    )
    expect([JSON.parse(stdout), stderr]).toEqual([
      [
        { value: 500, count: 1, meanMs: 930 },
        { value: 404, count: 1, meanMs: 8 },
      ],
      '',
    ])
  })

  it('loglens prints a table, and serves an agent', async () => {
    expect(run('loglens/main.js top loglens/requests.jsonl --by method -n 1').stdout).toMatch(
      /^value +count +meanMs\nGET +\d+ +\d+\n$/,
    )
    const folder = join(checkout, 'examples/loglens')
    const files = Object.fromEntries(readdirSync(folder).map((name) => [name, readFileSync(join(folder, name))]))
    const { tools, answer } = await served(files['main.js'], { files })
    expect(Object.keys(tools)).toEqual(['top', 'check'])
    const { result } = await answer('top', { file: 'requests.jsonl', by: 'method', limit: 1, only: { under: '/api' } })
    expect(result).toMatchObject([{ value: 'GET' }])
    expect(await answer('check', { file: 'requests.jsonl' })).toMatch(
      /^FAILED requests.jsonl:\d+: .*has invalid lines/s,
    )
  })

  it('loglens explains a missing file, and prints its man page', () => {
    expect(run('loglens/main.js check nope')).toMatchObject({ status: 1, stderr: expect.stringContaining('hint: ') })
    expect(run('loglens/main.js docs --man').stdout).toContain('.SH "LOGLENS CHECK"')
    expect(JSON.parse(run('loglens/main.js docs --schema').stdout).properties.top.properties.limit.default).toBe(5)
  })

  it('the YAML example reads YAML', () => {
    const files = { 'serve.yaml': 'port: 8080\nallowOrigin:\n  - https://a.example\n' }
    expect(run('yaml-config.js', files).stdout).toBe('{"port":8080,"allow-origin":["https://a.example"]}\n')
  })
})

import { CliError, Command, optionsOf, positional, runCaptured, string, UsageError } from '@x/lib/cli'
import { JSTC, refine, transform, withRules } from '@x/lib/jstc'
import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { z } from 'zod'
import { folderWith } from '../../support/consumer.js'
import { holds } from '../../support/fuzz.js'

const TOKEN = 'abc+def/ghi=='

function fail(error) {
  throw error
}

/** Runs a program whose secret `--token` is in a variable, and whose handler throws what `thrown` makes. */
function failing(thrown, { secret = TOKEN, line = [], env, ...settings } = {}) {
  const app = new Command('app')
    .addOption('--token <text>', '', { secret: true, env: 'TOKEN' })
    .addOption('--port <n>', '', { type: 'integer' })
    .addOption('--url <url>', '', { parse: (text) => fail(new Error(`${text} is down`)) })
    .setOutput('string')
    .action(({ options }) => fail(thrown(options.token)))
  return runCaptured(app, line, { json: true, env: { TOKEN: secret, ...env }, ...settings })
}

it('masks the password of a secret URL where it stands alone', async () => {
  const refused = (url) => new Error(`No role has the password ${decodeURIComponent(new URL(url).password)}.`)
  const { stderr } = await failing(refused, { secret: 'postgres://kim:hunter%402pw@db/shop' })
  expect(stderr).toBe('error: No role has the password ***.\n')
})

function urlWith(change) {
  const url = new URL('https://kim@git.invalid/')
  change(url)
  return url.href
}

describe("a secret in a handler's error", () => {
  it.each([
    [(token) => new Error(`bad ${token}`), 'error: bad ***\n'],
    [
      (token) => new Error('No.', { cause: new AggregateError([token], 'All.') }),
      'error: No.\n  caused by: All.\n  caused by: ***\n',
    ],
    [(token) => new CliError(`bad ${token}`, { hint: `Revoke ${token}.` }), 'error: bad ***\nhint: Revoke ***.\n'],
    [(token) => new UsageError(`bad ${token}`), expect.stringMatching(/^error: bad \*\*\*\n/)],
    [(token) => ({ token }), 'error: {"token":"***"}\n'],
    [(token) => urlWith((url) => Object.assign(url, { password: token })), 'error: https://kim:***@git.invalid/\n'],
    [(token) => urlWith((url) => url.searchParams.set('t', token)), 'error: https://kim@git.invalid/?t=***\n'],
  ])('is masked, case %#', async (thrown, stderr) => {
    expect((await failing(thrown)).stderr).toEqual(stderr)
  })

  it('is masked in the stacks of DEBUG', async () => {
    const { stderr } = await failing((token) => new CliError('No.', { cause: new Error(token) }), {
      env: { DEBUG: '1' },
    })
    expect(stderr).toMatch(/^error: No\.\n {2}caused by: Error: \*\*\*\n +at /)
  })

  it('reaches a theme as it was thrown, and is masked should the theme throw it on', async () => {
    const error = new Error(TOKEN)
    const seen = []
    const { stderr } = await failing(() => error, { theme: (event) => seen.push(event.error) && fail(event.error) })
    expect([seen, error.message, stderr]).toEqual([[error], TOKEN, 'error: ***\nerror: ***\n'])
  })

  it.each([
    ['abc', 'abc, abcd', '***, abcd'],
    ['test', '***, latest', '***, la***'],
    ['hunter22', '***, la***', '***, la***'],
  ])('%j is masked by its length', async (secret, forPeople, inJson) => {
    const thrown = (token) => new Error(secret === 'abc' ? 'abc, abcd' : `${token}, la${token}`)
    expect((await failing(thrown, { secret })).stderr).toBe(`error: ${forPeople}\n`)
    expect(JSON.parse((await failing(thrown, { secret, line: ['--json'] })).stdout).error.message).toBe(inJson)
  })

  it('is known as it was typed, before `parse`, and from a file that lost', async () => {
    const app = new Command('app')
      .addArgument('<key>', '', { secret: true, parse: (text) => text.length })
      .action(() => fail(new Error('from-the-line from-the-file')))
    const cwd = folderWith({ 'app.json': '{ "key": "from-the-file" }' })
    const { stderr } = await runCaptured(app, ['from-the-line'], { cwd, config: { files: ['app.json'] } })
    expect(stderr).toBe('error: *** ***\n')
  })

  it("is known as a shape's transform has made it", async () => {
    const { key } = optionsOf({ key: transform('string', (text) => text.slice('Bearer '.length)) })
    const app = new Command('app')
      .addOptions({ key: key.secret() })
      .action(({ options }) => fail(new Error(options.key)))
    expect((await runCaptured(app, ['--key', `Bearer ${TOKEN}`])).stderr).toBe('error: ***\n')
  })

  it('is masked whole where two overlap', async () => {
    const app = new Command('app')
      .addOptions({ keys: positional().array().secret() })
      .action(() => fail(new Error('<aaaabbbbcccc>')))
    expect((await runCaptured(app, ['aaaabbbb', 'bbbbcccc'])).stderr).toBe('error: <***>\n')
  })
})

describe("the runner's own words", () => {
  it.each(['error', 'Invalid value', 'expected', 'integer', 'port', 'Usage', 'usage', 'invalid_value', 'help'])(
    'stay when the secret is %j',
    async (secret) => {
      for (const line of [
        ['--port', 'x'],
        ['--port', 'x', '--json'],
      ]) {
        expect(await failing(String, { secret, line })).toEqual(await failing(String, { line }))
      }
    },
  )

  it.each(['error', 'hint', 'caused by', 'failure', 'command'])(
    'stay around an error when the secret is %j',
    async (secret) => {
      for (const error of [new CliError('No.', { hint: 'Wait.' }), new Error('No.', { cause: 1 }), new CliError('')]) {
        for (const line of [[], ['--json']]) {
          expect(await failing(() => error, { secret, line })).toEqual(await failing(() => error, { line }))
        }
      }
    },
  )
})

describe("an author's message", () => {
  const problemWith = (type, secret) => {
    const { key } = optionsOf({ key: type })
    const [asLeaf, asOption] = [
      new Command('app').addOptions({ key: secret ? key.secret() : key }),
      new Command('app').addOption('--key <k>', '', { type: JSTC.type(type), secret }),
    ].map((app) => app.tryParseArgv(['--key', 'hunter2']).issues[0].message.replace(/^.*?: /, ''))
    expect(asOption).toBe(asLeaf)
    return asLeaf
  }

  it.each([true, false])("is kept though it starts as the checker's do (secret: %j)", (secret) => {
    const type = refine('string', () => false, { message: 'expected string starting with "sk-"' })
    expect(problemWith(type, secret)).toBe('expected string starting with "sk-".')
  })

  it('is kept from another library, unless it may list the choices', () => {
    expect(problemWith(z.string().min(9, 'needs "nine"'), true)).toBe('needs "nine".')
    expect(problemWith(z.enum(['a', 'b']), true)).toBe('it is not allowed.')
  })

  it("is masked though it starts as the checker's do", () => {
    const set = optionsOf(
      withRules({ key: 'string' }, ({ key }, report) =>
        report({ message: `expected object with a live token, got ${key}` }),
      ),
    )
    const { issues } = new Command('app').addOptions({ key: set.key.secret() }).tryParseArgv(['--key', 'ab'])
    expect(issues[0].message).toBe('Invalid settings: expected object with a live token, got ***.')
  })
})

it("masks a secret in another option's issue, before that is cut short, also for parseArgv", async () => {
  const secret = 'k'.repeat(70)
  const { stderr } = await failing(String, { secret, line: ['--port', secret, '--url', `//${secret}`] })
  expect(stderr).toMatch(
    /^error: Invalid value '\*\*\*' for --port.*\nerror: Invalid value '\/\/\*\*\*' for --url: \/\/\*\*\* is down/,
  )
  const app = new Command('app')
    .addOptions({ token: string().secret() })
    .addOption('--port <n>', '', { type: 'integer' })
  expect(app.tryParseArgv(['--token', secret, '--port', secret]).issues[0].message).toContain("'***'")
})

describe("a CliError's details", () => {
  const errorOf = async (thrown, secret = TOKEN) => {
    const { stdout, stderr } = await failing(thrown, { secret, line: ['--json'] })
    return { ...JSON.parse(stdout).error, stderr }
  }

  it('are JSON under error.details, masked, and not for people', async () => {
    const thrown = (token) =>
      new CliError('No.', { details: { kind: 'locked', since: new Date(0), by: [{ [token]: `t=${token}` }] } })
    const details = { kind: 'locked', since: '1970-01-01T00:00:00.000Z', by: [{ '***': 't=***' }] }
    expect(await errorOf(thrown)).toEqual({ code: 'failure', message: 'No.', details, stderr: '' })
    expect((await failing(thrown)).stderr).toBe('error: No.\n')
    expect(thrown('t').details.kind).toBe('locked')
    expect((await errorOf(() => new CliError('No.', { details: [90210, 0] }), '90210')).details).toEqual(['***', 0])
  })

  it('are left out where JSON cannot hold them, and the error is not lost', async () => {
    const stderr = "warning: The error's details are left out, since they cannot be written as JSON (it is NaN).\n"
    expect(await errorOf(() => new CliError('No.', { details: [Number.NaN] }))).toEqual({
      code: 'failure',
      message: 'No.',
      stderr,
    })
  })

  it("are not a subclass's own property of that name", async () => {
    class Own extends CliError {
      details = 'private'
    }
    expect(await errorOf(() => new Own('No.'))).not.toHaveProperty('details')
  })
})

const percentEncoded = (character) =>
  [...Buffer.from(character)].map((byte) => `%${byte.toString(16).padStart(2, '0')}`).join('')

const ENCODINGS = [
  (text) => text,
  (text) => JSON.stringify(text).slice(1, -1),
  (text) => JSON.stringify(JSON.stringify(text).slice(1, -1)).slice(1, -1),
  encodeURIComponent,
  encodeURI,
  (text) => encodeURIComponent(encodeURIComponent(text)),
  (text) => encodeURIComponent(JSON.stringify(text).slice(1, -1)),
  (text) => `${new URLSearchParams({ t: text })}`.slice(2),
  (text) => text.replaceAll(' ', '+'),
  (text) => [...text].map((each, at) => (at % 3 === 0 ? percentEncoded(each) : each)).join(''),
]

const FAILURES = [
  (text) => ({ thrown: new Error(text) }),
  (text) => ({ thrown: text }),
  (text) => ({ thrown: new Error('No.', { cause: new Error(text) }) }),
  (text) => ({ thrown: new CliError(text, { hint: text, cause: text, details: { [text]: [text] } }) }),
  (text) => ({ thrown: new UsageError([{ code: 'conflict', message: text, suggestion: text }]) }),
  (text) => ({ line: [`--port=${text}`] }),
  (text) => ({ line: [`--url=${text}`] }),
  (text) => ({ line: [text] }),
  (text) => ({ line: ['--port', `-${text}`] }),
  (text) => ({ line: ['--config', `./${text}`] }),
]

it('shows a secret of 8 characters or more in no failure, however it is encoded', async () => {
  const unit = fc.oneof(
    fc.constantFrom(...'ab25Z%+ \\"\'/=&\n\t\x1béß😀$.*'),
    fc.string({ unit: 'binary', minLength: 1, maxLength: 1 }),
  )
  const secrets = fc
    .oneof(fc.string({ unit, minLength: 8 }), fc.string({ unit, minLength: 60, maxLength: 200, size: 'max' }))
    .filter((secret) => !secret.includes('\0') && /[^*]/.test(secret))
  const property = fc.asyncProperty(
    secrets,
    fc.constantFrom(...ENCODINGS),
    fc.constantFrom(...FAILURES),
    fc.subarray(['--json']),
    fc.constantFrom('', '1'),
    async (secret, encode, failure, flags, DEBUG) => {
      const { thrown, line = [] } = failure(`x${encode(secret)}x`)
      const settings = { secret, line: [...flags, ...line], env: { DEBUG }, config: { option: 'config' } }
      const { stdout, stderr, exitCode } = await failing(() => thrown, settings)
      expect(exitCode).not.toBe(0)
      expect(stdout + stderr).toContain('***')
      for (const shown of ENCODINGS) expect(stdout + stderr).not.toContain(shown(secret))
      // All between the marks is gone, but for the spaces around the secret.
      if (thrown && secret === secret.trim()) expect(stdout + stderr).toContain('x***x')
    },
  )
  await holds(600, property)
})

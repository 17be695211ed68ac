import { resolve } from 'node:path'
import { boolean, command, DefinitionError, number, positional, runCaptured, string } from '@x/lib/cli'
import { describe, expect, it } from 'vitest'
import { z } from 'zod'
import { SETTING_NAMES } from '../../../../src/cli/model/params/settings.js'
import { build, outcomeOf, received, restored, words } from '../../../support/commands.js'

// No setting may be accepted and then ignored: on every kind of option and argument, each is refused or has its effect.

const fluent =
  (usage, others = []) =>
  (settings) =>
    build([...others, [usage, settings], '--other'])
const declared = (start) => (settings) => {
  let x = start()
  for (const [name, value] of Object.entries(settings)) {
    x = x[name === 'defaultValue' ? 'default' : name](
      ...(name === 'secret' || name === 'required' || name === 'hidden' ? [] : [value]),
    )
  }
  return command({ name: 'app', options: { x, other: boolean() }, handler() {} })
}

/** Each kind as `[define, a line that gives it, a value that it can have, the text of that]`. */
const KINDS = {
  flag: [fluent('--x'), '--x', true, 'yes'],
  negation: [fluent('--no-x'), '--no-x', false, 'no'],
  'negation after its flag': [fluent('--no-x', ['--x']), '--no-x', false, 'no'],
  'flag after its negation': [fluent('--x', ['--no-x']), '--x', true, 'yes'],
  value: [fluent('--x <v>'), '--x 7', '7', '7'],
  'optional value': [fluent('--x [v]'), '--x 7', '7', '7'],
  'attached value': [fluent('--x[=v]'), '--x=7', '7', '7'],
  list: [fluent('--x <v...>'), '--x 7', ['7'], '7'],
  'optional list': [fluent('--x [v...]'), '--x 7', ['7'], '7'],
  tuple: [fluent('--x <a> <b>'), '--x 7 7', ['7', '7'], '7,7'],
  argument: [fluent('[x]'), '7', '7', '7'],
  'list argument': [fluent('[x...]'), '7', ['7'], '7'],
  'boolean()': [declared(boolean), '-x', true, 'yes'],
  'boolean().attached()': [declared(() => boolean().attached()), '-x', true, 'yes'],
  'string().placeholder()': [declared(() => string().placeholder('v')), '-x 7', '7', '7'],
  'string()': [declared(string), '-x 7', '7', '7'],
  'number()': [declared(number), '-x 7', 7, '7'],
  'string().array()': [declared(() => string().array()), '-x 7', ['7'], '7'],
  'positional()': [declared(positional), '7', '7', '7'],
}

async function attempt(app, line, env = {}) {
  let options = {}
  app.action((input) => {
    options = {
      ...input.options,
      ...(input.arguments.length > 0 && { x: input.arguments[0] }),
      source: input.sourceOf('renamed'),
    }
  })
  return { ...(await runCaptured(app, words(line), { env, completion: true })), options }
}

const fails = async (app, line) => (await attempt(app, line)).exitCode === 2
const isGiven = (app, line) => app.parseArgv(words(line))
const mentions = (app) => app.renderHelp().match(/[-[<]x\b/g)?.length ?? 0

/** For each setting, a value for it and a check of its effect. */
const effectsOn = ([define, line, value, text]) => ({
  defaultValue: [value, async (app) => expect((await attempt(app, '')).options.x).toEqual(value)],
  choices: [[8, '8'], async (app) => expect(await fails(app, line)).toBe(true)],
  required: [true, async (app) => expect([await fails(app, ''), await fails(app, line)]).toEqual([true, false])],
  hidden: [true, (app) => expect(mentions(app)).toBeLessThan(mentions(define({})))],
  group: ['Extras', (app) => expect(app.renderHelp()).toContain('Extras:')],
  type: [
    typeof value === 'boolean' ? `${!value}` : 'integer(8..)',
    async (app) => expect(await fails(app, line)).toBe(true),
  ],
  schema: [z.never(), async (app) => expect(await fails(app, line)).toBe(true)],
  parse: [() => 8, async (app) => expect([(await attempt(app, line)).options.x].flat()).toContain(8)],
  env: ['V', async (app) => expect((await attempt(app, '', { V: text })).options.x).toEqual(value)],
  conflicts: [
    'other',
    async (app) => expect([await fails(app, `${line} --other`), await fails(app, '--other')]).toEqual([true, false]),
  ],
  implies: [
    { other: true },
    (app) => expect([line, ''].map((each) => isGiven(app, each).options.other)).toEqual([true, undefined]),
  ],
  requires: ['other', async (app) => expect([await fails(app, line), await fails(app, '')]).toEqual([true, false])],
  deprecated: [
    '',
    async (app) =>
      expect([(await attempt(app, line)).stderr, app.renderHelp()]).toEqual(
        Array(2).fill(expect.stringContaining('deprecated')),
      ),
  ],
  secret: [true, () => expect(define({ secret: true, defaultValue: value }).renderHelp()).not.toContain('default:')],
  key: ['renamed', async (app) => expect((await attempt(app, line)).options.source).toBe('argv')],
  complete: [
    () => ['7th'],
    async (app) => expect((await attempt(app, ['__complete', 'fish', `app ${line}`])).stdout).toContain('7th'),
  ],
  count: [true, async (app) => expect((await attempt(app, `${line} ${line}`)).options.x).toBe(2)],
  preset: [value, async (app) => expect((await attempt(app, line.split(/[ =]/)[0])).options.x).toEqual(value)],
  repeat: [true, async (app) => expect((await attempt(app, `${line} ${line}`)).options.x).toEqual([value, value])],
  local: [
    true,
    async (app) =>
      expect(app.addSubcommand('sub').parent.tryParseArgv(words(`sub ${line}`)).options?.x).not.toEqual(value),
  ],
  passThrough: [
    true,
    async (app) => expect((await attempt(app, `${line} --other`)).options.x).toEqual(['7', '--other']),
  ],
  defaultFrom: [() => value, async (app) => expect((await attempt(app, '')).options.x).toEqual(value)],
  defaultDescription: ['as usual', (app) => expect(app.renderHelp()).toContain('default: as usual')],
  allowDash: [
    true,
    (app) =>
      expect(JSON.stringify(outcomeOf(app, line.replace('7', '--other')))).toContain(
        typeof value === 'number' ? "value '--other'" : '"--other"',
      ),
  ],
  path: [true, async (app) => expect([(await attempt(app, line)).options.x].flat()).toContain(resolve('7'))],
  envAliases: [['U', 'V'], async (app) => expect((await attempt(app, '', { V: text })).options.x).toEqual(value)],
  envPrefix: [
    false,
    async (app) => {
      const help = async (each) => (await runCaptured(each, ['--help'], { envPrefix: 'APP' })).stdout
      expect(await help(define({}))).toContain('APP_X')
      expect(await help(app)).not.toContain('APP_X')
    },
  ],
  override: [
    true,
    (app) =>
      expect(outcomeOf(build([['-x <n>', { required: true }]]).addCommand(app), `app ${line}`)[2].x).toEqual(value),
  ],
  config: [
    false,
    async (app) => {
      expect(Object.values(await received(define({}), '', { config: { x: value } })).flat(2)).toEqual([value].flat())
      expect(await received(app, '', { config: { x: value } })).toMatch(/'x'.*cannot be set|cannot.*'x'/)
    },
  ],
  last: [true, (app) => expect(() => app.addArgument('[more]')).toThrow('takes the last word')],
})

// The tests of prompts need a terminal.
const SETTINGS = SETTING_NAMES.filter((name) => name !== 'prompt')

/** The settings that each kind refuses. It accepts all others. */
const REFUSED = {
  flag: 'choices parse complete preset passThrough last repeat allowDash path',
  negation: 'choices parse complete count preset passThrough last repeat allowDash path',
  'negation after its flag': 'choices parse complete count preset passThrough last repeat allowDash path',
  'flag after its negation': 'choices parse complete preset passThrough last repeat allowDash path',
  value: 'count preset passThrough last',
  'optional value': 'count passThrough last repeat allowDash',
  'attached value': 'count passThrough last repeat allowDash',
  list: 'count preset passThrough last repeat',
  'optional list': 'count passThrough last repeat allowDash',
  tuple: 'count preset passThrough last',
  argument: 'count preset passThrough repeat local allowDash envPrefix override',
  'list argument': 'count preset last repeat local allowDash envPrefix override',
  'boolean()': 'choices parse complete preset passThrough last repeat allowDash path',
  'boolean().attached()': 'choices parse complete preset passThrough last repeat allowDash path',
  'string().placeholder()': 'count passThrough last',
  'string()': 'count passThrough last',
  'number()': 'count passThrough last path',
  'string().array()': 'count passThrough last repeat',
  'positional()': 'count preset repeat local allowDash envPrefix override',
}

describe.each(Object.entries(KINDS))('%s', (title, kind) => {
  const define = (setting) => kind[0]({ [setting]: effectsOn(kind)[setting][0] })
  const refused = words(REFUSED[title])
  it.each(refused)('%s is refused', (setting) => expect(() => define(setting)).toThrow(DefinitionError))

  // An inherited flag has a `--no-name` of its own.
  // Of twins, one variable and one key serve both, so both would need these.
  const isTelling = (setting) =>
    !(setting === 'local' && title === 'negation after its flag') &&
    !(setting === 'envPrefix' && title === 'negation after its flag') &&
    !(setting === 'override' && title.includes('after its'))
  const accepted = SETTINGS.filter((setting) => !refused.includes(setting)).filter(isTelling)
  const checkOf = (setting) => effectsOn(kind)[setting][1]
  it.each(accepted)('%s has its effect', (setting) => checkOf(setting)(define(setting)))

  const isStorable = (setting) => !['schema', 'parse', 'complete', 'defaultFrom'].includes(setting)
  it.each(accepted.filter(isStorable))('%s keeps it in saved state', (setting) =>
    checkOf(setting)(restored(define(setting))),
  )
})

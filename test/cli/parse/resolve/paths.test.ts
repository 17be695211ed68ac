import { posix, win32 } from 'node:path'
import { Command, optionsOf, runCaptured } from '@x/lib/cli'
import { arrayOf, transform, withDefault } from '@x/lib/jstc'
import fc from 'fast-check'
import { expect, it } from 'vitest'
import { z } from 'zod'
import { resolvePaths } from '../../../../src/cli/model/params/paths.js'
import { build, received } from '../../../support/commands.js'
import { holds } from '../../../support/fuzz.js'

const path = true
const here = { cwd: '/here', env: { HOME: '/home/kim' } }

it('resolves paths as node:path does', () => {
  const pathOf = (starts, separators) =>
    fc
      .tuple(
        fc.constantFrom(...starts),
        fc.array(fc.tuple(fc.constantFrom('a', 'b c', '.', '..', '...', 'é'), fc.constantFrom(...separators))),
      )
      .map((parts) => parts.flat(2).join(''))
  holds(
    1000,
    fc.property(
      fc.array(pathOf(['', '/', '//', '\\'], ['/', '//', '\\', ''])),
      fc.array(pathOf(['', '', 'C:\\', 'D:/', '\\\\host\\share\\'], ['/', '\\', '\\\\'])),
      (onPosix, onWindows) => {
        expect(resolvePaths(['/x/y', ...onPosix], false)).toBe(posix.resolve('/x/y', ...onPosix))
        expect(resolvePaths(['C:\\x', ...onWindows], true)).toBe(win32.resolve('C:\\x', ...onWindows))
      },
    ),
  )
  for (const last of ['\\a', 'C:a']) expect(resolvePaths(['C:\\x', last], true)).toBe(win32.resolve('C:\\x', last))
})

it.each([
  [['--x <p>', { path }], '--x a/../b', '/here/b'],
  [['--x <p>', { path }], '--x /a/', '/a'],
  [['--x <p>', { path }], '--x ~/a', '/home/kim/a'],
  [['--x <p>', { path }], '--x ~', '/home/kim'],
  [['--x <p>', { path }], '--x ~kim/a', '/here/~kim/a'],
  [['--x <p>', { path }], '--x -', '-'],
  [['--x <p>', { path }], '--x=', "error: Invalid value '' for --x: the path is empty."],
  [['--x <p...>', { path }], '--x a - /b', ['/here/a', '-', '/b']],
  [['--x <p> <q>', { path, repeat: true }], '--x a b', [['/here/a', '/here/b']]],
  [['--x <pair>', { path, repeat: true, type: 'Record<string, string>' }], '--x k=a', { k: '/here/a' }],
  [['--x <p>', { path, choices: ['a'] }], '--x a', '/here/a'],
  [['--x <p>', { path, parse: (text) => `read ${text}` }], '--x a', 'read /here/a'],
  [['--x <p>', { path, schema: z.string().startsWith('/') }], '--x a', '/here/a'],
  [['--x <p>', { path, type: 'string(6..)', defaultValue: 'a' }], '', '/here/a'],
  [['--x <p...>', { path, defaultValue: ['a', '~/b'] }], '', ['/here/a', '/home/kim/b']],
  [['--x <p>', { path, defaultFrom: () => 'a' }], '', '/here/a'],
  [['--x [p]', { path, preset: 'a' }], '--x', '/here/a'],
  [['--x [p]', { path }], '--x', true],
  [['--x <p>', { path }], '--on', '/here/implied'],
  [['--x <p>', { path }], '--no-x', false],
])('%o with %j', async (part, line, expected) => {
  const app = build([part, ['--on', { implies: { x: 'implied' } }], ...(line === '--no-x' ? [line] : [])])
  const got = await received(app, line, here)
  expect(got.x ?? got).toEqual(expected)
})

it('serves arguments, variables, parseArgv, help and completion', async () => {
  const app = build([
    ['[in]', { path, env: 'IN' }],
    ['--out <dir>', { path, type: 'string', defaultValue: 'dist' }],
  ])
  expect(await received(app, '', { cwd: '/here', env: { IN: 'a' } })).toEqual({ _: ['/here/a'], out: '/here/dist' })
  expect(app.parseArgv(['a']).arguments).toEqual([posix.resolve('a')])
  expect(app.renderHelp()).toContain('default: "dist"')
  const answerTo = async (settings) =>
    (
      await runCaptured(
        build([['--out <dir>', { type: 'string', ...settings }]]),
        ['__complete', 'fish', 'app --out '],
        { completion: true },
      )
    ).stdout
  expect(await answerTo({ path })).toBe(await answerTo({ complete: 'file' }))
  expect(await answerTo({ path, complete: 'directory' })).toBe(await answerTo({ complete: 'directory' }))
})

it("holds for a shape's leaves and their defaults, before their transforms", async () => {
  const set = optionsOf({
    out: withDefault(
      transform('string', (text) => `${text}!`),
      'dist',
    ),
    log: { dir: withDefault('string', () => 'logs'), 'more?': 'string[]' },
    'tls?': { cert: withDefault('string', 'cert.pem'), key: 'string' },
  })
  const app = new Command('app').addOptions(
    Object.fromEntries(Object.entries(set).map(([key, leaf]) => [key, leaf.path()])),
  )
  expect(await received(app, '--log.more a', here)).toEqual({
    out: '/here/dist!',
    log: { dir: '/here/logs', more: ['/here/a'] },
  })
  expect((await received(app, '--tls.key k', here)).tls).toEqual({ cert: '/here/cert.pem', key: '/here/k' })
})

it('is refused for a flag, and for JSON', () => {
  expect(() => build([['--x', { path }]])).toThrow('cannot be a path')
  expect(() => new Command('app').addOptions({ x: optionsOf({ x: arrayOf({ a: 'string' }) }).x.path() })).toThrow(
    'cannot be a path',
  )
})

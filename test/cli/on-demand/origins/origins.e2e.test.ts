import { realpathSync } from 'node:fs'
import { describe, expect, it } from 'vitest'
import { words } from '../../../support/commands.js'
import { exec, folderWith } from '../../../support/consumer.js'

describe('an installed program', () => {
  const PROGRAM = `import { command, optionsOf, run } from '@x/lib/cli'
    import { withDefault } from '@x/lib/jstc'
    const set = optionsOf({
      port: withDefault('integer', 3000),
      db: { url: 'url', poolSize: withDefault('integer', 4) },
      mode: withDefault("'dev'|'live'", 'live'),
      'tags?': 'string[]',
      name: 'string',
    })
    const options = { ...set, 'db.url': set['db.url'].secret().env('APP_DB_URL') }
    await run([command({ name: 'serve', options, handler: () => console.log('ran') })], {
      showSettings: true,
      json: true,
      config: { files: ['.apprc', 'app.json'], findUp: true, packageKey: 'app', user: 'app.json', merge: true },
    })`

  function outputOf(line, more = {}) {
    const file = '{ "serve": { "port": 8080, "db": { "poolSize": 8 } } }'
    const root = realpathSync(folderWith({ 'main.js': PROGRAM, 'app.json': file, 'src/package.json': '{}', ...more }))
    const env = { APP_DB_URL: 'pg://kim:pw@db', HOME: `${root}/home` }
    const { status, stdout, stderr } = exec(process.execPath, ['../main.js', ...words(line)], {
      cwd: `${root}/src`,
      env,
    })
    return [status, (stdout + stderr).replaceAll(root, '/srv/site')]
  }

  it('prints each value and its origin, then the files that are not there', () => {
    expect(outputOf('serve --port 80 --show-settings')).toEqual([
      0,
      `port         80     --port, over 8080 from /srv/site/app.json
db.url       ***    APP_DB_URL
db.poolSize  8      /srv/site/app.json
mode         live   default
tags                not set
name                not set, but required

Config files that were looked for and not found:
  /srv/site/src/.apprc
  /srv/site/src/app.json
  'app' in /srv/site/src/package.json
  /srv/site/.apprc
  /srv/site/home/.config/app.json
`,
    ])
  })

  it('shows each layer that is overridden, and masks a secret there too', () => {
    const user = '{ "serve": { "port": 1, "db": { "url": "pg://old" } } }'
    const [, text] = outputOf('--show-settings serve --port 80', { 'home/.config/app.json': user })
    expect(text.split('\n').slice(0, 2)).toEqual([
      'port         80     --port, over 8080 from /srv/site/app.json and 1 from /srv/site/home/.config/app.json',
      'db.url       ***    APP_DB_URL, over *** from /srv/site/home/.config/app.json',
    ])
  })

  it('gives a list with --json, also for a command without output', () => {
    const [status, text] = outputOf('serve --port 80 --show-settings --json')
    expect([status, JSON.parse(text)]).toEqual([
      0,
      [
        { key: 'port', value: 80, source: 'argv', origin: '--port' },
        { key: 'db.url', value: '***', source: 'env', origin: 'APP_DB_URL' },
        { key: 'db.poolSize', value: 8, source: 'config', origin: '/srv/site/app.json' },
        { key: 'mode', value: 'live', source: 'default', origin: null },
        { key: 'tags', value: null, source: null, origin: null },
        { key: 'name', value: null, source: null, origin: null },
      ],
    ])
  })

  it('refuses a bad value as usual', () => {
    const [status, text] = outputOf('serve --port x --show-settings')
    expect([status, text.split('\n\n')[0]]).toEqual([2, "error: Invalid value 'x' for --port: expected integer."])
    expect(JSON.parse(outputOf('serve --port x --show-settings --json')[1]).error.code).toBe('usage')
  })
})

import { readFileSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { expect, it } from 'vitest'
import { checkout, exec, folderWith } from '../../../support/consumer.js'

function serveWith(text, file = 'serve.yaml') {
  const example = readFileSync(join(checkout, 'examples/yaml-config.js'))
  const cwd = folderWith({ 'main.js': example, [file]: text, 'node_modules/.keep': '' })
  symlinkSync(join(checkout, 'node_modules/yaml'), join(cwd, 'node_modules/yaml'))
  return exec(process.execPath, ['main.js', '--config', file], { cwd })
}

it.each(['1.10', '007', '12345678901234567890', '0x1F', '1e3', '.inf', '+1', '-0', 'True', 'no', '2001-02-03'])(
  'gives a text option %s as it is written',
  (release) => {
    expect(JSON.parse(serveWith(`port: 0080\nrelease: ${release}\n`).stdout)).toEqual({ port: 80, release })
  },
)

it('keeps the text behind an alias, and under YAML 1.1', () => {
  const { stdout } = serveWith('%YAML 1.1\n---\nport: &same 010\nrelease: *same\n')
  expect(JSON.parse(stdout)).toEqual({ port: 10, release: '010' })
})

it.each(['\r\n', '\r'])('reads lines that end in %j', (ending) => {
  expect(serveWith(`port: 1${ending}release: a${ending}`).stdout).toBe('{"port":1,"release":"a"}\n')
})

it.each(['SERVE.YAML', 'serve.Yml'])('reads %s as YAML', (file) => {
  expect(serveWith('port: 1', file).stdout).toBe('{"port":1}\n')
})

it.each(['port: 1\nport: 2', 'port: 1\n---\nport: 2', 'release: !secret x'])('refuses %j', (text) => {
  expect(serveWith(text)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('Cannot use the config file serve.yaml'),
  })
})

it('converts the numbers in a record', () => {
  expect(JSON.parse(serveWith('limit:\n  cpu: 1.50\n  jobs: 2\n').stdout).limit).toEqual({ cpu: 1.5, jobs: 2 })
})

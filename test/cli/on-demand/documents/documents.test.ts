import { boolean, Command, renderManPage, renderMarkdown } from '@x/lib/cli'
import { afterEach, expect, it, vi } from 'vitest'
import { program } from './program.js'

afterEach(() => vi.unstubAllEnvs())

it('documents a tree as Markdown, lazy commands included', async () => {
  expect((await renderMarkdown(program())).split('\n').filter(Boolean)).toEqual([
    '# app',
    'Plain',
    '```text',
    'app [options] [command]',
    '```',
    '## Options',
    '- `-h, --help`: display help for command',
    '- `--key <k>`: Plain',
    '- `-v, --version`: output the version number',
    '## Commands',
    '- `lazy [options]`: Plain',
    '## app lazy',
    'Plain',
    '```text',
    'app lazy [options]',
    '```',
    '### Options',
    '- `-h, --help`: display help for command',
    '### Plain',
    "- `--mode <value>`: Plain (type: 'a'\\|'b')",
    '### Examples',
    'Plain',
    '```sh',
    'Plain',
    '```',
  ])
})

it('keeps text from becoming Markdown', async () => {
  const markdown = await renderMarkdown(program('<b>*x*</b> [a](b) | ```\n# one\n    1. two\n---'))
  expect(markdown).toContain('\\<b\\>\\*x\\*\\</b\\> \\[a\\](b) \\| \\`\\`\\`\n\\# one\n1\\. two\n\\---')
  expect(markdown).toContain('````sh\n')
})

it("takes run's commands and settings", async () => {
  const markdown = await renderMarkdown([new Command('go')], { name: 'tool', globals: { trace: boolean() } })
  expect(markdown).toMatch(/^# tool\n[\s\S]*`--trace`[\s\S]*## tool go/)
})

it('dates a man page reproducibly, and keeps secrets and hidden commands out', async () => {
  vi.stubEnv('SOURCE_DATE_EPOCH', '86400')
  const page = await renderManPage(program())
  expect(page).toMatch(/^\.TH "APP" "1" "1970-01-02" "app 1\.0"/)
  expect(page).not.toMatch(/hunter2|internal/)
  expect(await renderManPage(program(), { date: '2001-02-03' })).toContain('"2001-02-03"')
})

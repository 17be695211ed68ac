import { command, renderMarkdown } from '@x/lib/cli'
import { micromark } from 'micromark'
import { gfm, gfmHtml } from 'micromark-extension-gfm'
import { expect, it, vi } from 'vitest'
import { build, restored } from '../../support/commands.js'
import { AFTER, program } from './grammar-program.js'

it('shows the grammar in help', () => {
  const app = program()
  expect([app, ...app.commands].map((each) => each.renderHelp()).join('\n')).toMatchInlineSnapshot(`
    "  ** banner **

    Usage: app [options] [command]

    Options:
      -?, --help                     Explain
      -C <dir>                       (before the command)
      --json
      -V                             output the version number
      --yaml

    Constraints:
      Give at most one of --json or --yaml.

    Commands:
      man [command]                  display help for command
      serve [options]                (default)
      test [files...] -- [flags...]

    Exit codes:
      0   fine
      1   <b>not</b> fine
    .so \`\`\`

    Usage: app serve [options]

    Options:
      -?, --help      Explain
      --color[=when]
      -e <pair>       (type: Record<string, string>, key=value, repeatable)
      --size <w> <h>  (requires --color)

    Global Options:
      --json
      -V              output the version number
      --yaml

    Constraints:
      Give at most one of --json or --yaml.

    Usage: app test [options] [files...] -- [flags...]

    Arguments:
      files
      flags       (taken as written)

    Options:
      -?, --help  Explain

    Global Options:
      --json
      -V          output the version number
      --yaml

    Constraints:
      Give at most one of --json or --yaml.
    "
  `)
  expect(restored(app).renderHelp()).toBe(app.renderHelp())
})

it("asks for a function's text only when its own help is shown", () => {
  const after = vi.fn(() => 'Bye')
  const child = command({ name: 'child', helpText: { before: 'Hi', after }, handler() {} })
  expect(build([]).addCommand(child).renderHelp()).not.toContain('Bye')
  expect(after).not.toHaveBeenCalled()
  expect(child.renderHelp()).toMatch(/^Hi\n.*\nBye\n$/s)
})

it('shows it in Markdown, with free text as it was laid out', async () => {
  const html = micromark(await renderMarkdown(program()), { extensions: [gfm()], htmlExtensions: [gfmHtml()] })
  for (const part of [
    '<li>Give at most one of --json or --yaml.</li>',
    '<code>--size &lt;w&gt; &lt;h&gt;</code>: (requires --color)',
    '<code>--color[=when]</code>',
    '(default)',
    'app test [options] [files...] -- [flags...]',
    '>  ** banner **\n</code>',
    `>${AFTER.replaceAll('<', '&lt;').replaceAll('>', '&gt;')}\n</code>`,
  ]) {
    expect(html).toContain(part)
  }
})

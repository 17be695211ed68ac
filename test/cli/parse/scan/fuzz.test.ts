import { renderManPage, renderMarkdown, runCaptured } from '@x/lib/cli'
import fc from 'fast-check'
import { expect, it } from 'vitest'
import { outcomeOf, restored } from '../../../support/commands.js'
import { holds } from '../../../support/fuzz.js'
import { anyLine, commandOf, linesFor, treeAt } from '../../../support/trees.js'

const programs = treeAt(0).chain((tree) => fc.tuple(fc.constant(tree), linesFor(tree)))
const breaksRule = ({ options, rivals }) => rivals.some((keys) => keys.every((key) => key in options))

it('reads back the values that a line was written from', () => {
  holds(
    1500,
    fc.property(programs, ([tree, line]) => {
      const outcome = outcomeOf(commandOf(tree), line.words)
      if (breaksRule(line)) expect(outcome).toContain('cannot be used together')
      else expect(outcome).toEqual([expect.any(String), line.arguments, line.options])
    }),
  )
})

/**
 * A stated limit: help loads no default command, so a lazy one's override has no say in a line that asks for help without
 * it. `--shared --help` asks for help even if that override has `allowDash`.
 */
function meetsLimit(tree, { words }) {
  const hasLazyDefault = ({ hasDefault, children }) =>
    (hasDefault && children[0].isLazy) || children.some(hasLazyDefault)
  return hasLazyDefault(tree) && words.includes('--shared') && words.includes('--help', words.indexOf('--shared'))
}

it('reads them back through lazy commands too', async () => {
  await holds(
    500,
    fc.asyncProperty(programs, async ([tree, line]) => {
      fc.pre(!meetsLimit(tree, line))
      const seen = []
      const { exitCode } = await runCaptured(
        commandOf(tree, (input) => seen.push([input.arguments, input.options])),
        line.words,
      )
      expect([exitCode, seen]).toEqual(breaksRule(line) ? [2, []] : [0, [[line.arguments, line.options]]])
    }),
  )
})

it('makes the same of any line after a trip through saved state', () => {
  holds(
    500,
    fc.property(treeAt(0), fc.array(anyLine, { minLength: 8, maxLength: 8 }), (tree, lines) => {
      const app = commandOf(tree)
      const copy = restored(app)
      expect(copy.toJSON()).toEqual(app.toJSON())
      for (const line of lines) expect(outcomeOf(copy, line)).toEqual(outcomeOf(app, line))
    }),
  )
})

it('completes only to options that the parser then knows', async () => {
  await holds(
    300,
    fc.asyncProperty(programs, fc.nat(), async ([tree, line], cut) => {
      const app = commandOf(tree)
      const typed = line.words.slice(0, cut % (line.words.length + 1))
      const request = ['__complete', 'fish', `app ${typed.map((word) => `'${word}' `).join('')}-`]
      const { stdout } = await runCaptured(app, request, { completion: true })
      for (const row of stdout.split('\n').slice(1, -1)) {
        const { issues = [] } = app.tryParseArgv([...typed, row.split('\t')[0]])
        expect(issues.filter(({ code }) => code === 'unknown_option')).toEqual([])
      }
    }),
  )
})

it('documents every option of any tree', async () => {
  const keysOf = ({ options, children }) => [...options.map(({ key }) => key), ...children.flatMap(keysOf)]
  await holds(
    60,
    fc.asyncProperty(treeAt(0), async (tree) => {
      for (const render of [renderMarkdown, renderManPage]) {
        const text = await render(commandOf(tree, () => {}))
        for (const key of keysOf(tree)) expect(text).toContain(key)
      }
    }),
  )
})

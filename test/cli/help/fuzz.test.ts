import { Command, Help } from '@x/lib/cli'
import fc from 'fast-check'
import stringWidth from 'string-width'
import { expect, it } from 'vitest'
import { restored } from '../../support/commands.js'
import { holds } from '../../support/fuzz.js'

const word = fc.stringMatching(/^[a-z]{1,12}$/)
const phrase = (maxLength) => fc.array(fc.oneof(word, fc.constant('日本語')), { maxLength }).map((all) => all.join(' '))

const TYPES = {
  'integer(1..100)': '[1 to 100]',
  'string(8..)': '[at least 8 characters]',
  "'auto'|number(0<..)": '[auto or more than 0]',
  "'a'|'b'": '[choices: a, b]',
}

const option = fc.record({
  hasShort: fc.boolean(),
  length: fc.integer({ min: 1, max: 25 }),
  about: phrase(15),
  type: fc.option(fc.constantFrom(...Object.keys(TYPES)), { nil: undefined }),
  env: fc.option(word, { nil: undefined }),
  deprecated: fc.option(phrase(12).filter(Boolean), { nil: undefined }),
})

const notesOf = ({ type, env, deprecated }) =>
  [type && TYPES[type], env && `[env: ${env}]`, deprecated && `[deprecated: ${deprecated}]`].filter(Boolean)

const squeezed = (text) => text.replace(/\s/g, '')
const dim = (text) => `\x1b[2m${text}\x1b[22m`

it('lays out aligned help in order, in line and within its width, with each note whole if it can be', () => {
  holds(
    300,
    fc.property(fc.array(option, { maxLength: 6 }), fc.integer({ min: 40, max: 200 }), (options, helpWidth) => {
      const app = new Command('app').setHelpConfiguration({ layout: 'aligned', helpWidth })
      const terms = options.map(({ hasShort, length, about, ...settings }, index) => {
        const term = `${hasShort ? `-${'ABCDEF'[index]}, ` : ''}--${'n'.repeat(length)}${index} <x>`
        app.addOption(term, about, settings)
        return term
      })
      const help = app.renderHelp()
      const lines = help.split('\n')
      for (const line of lines) expect(stringWidth(line), line).toBeLessThanOrEqual(helpWidth)
      for (const line of lines) if (line.includes('--')) expect(line.indexOf('--'), line).toBe(6)

      const rows = options.map((each, index) => terms[index] + each.about + notesOf(each).join(''))
      expect(squeezed(help)).toBe(squeezed(`Usage: app [options] Options: ${rows.join('')} -h, --help Show this help`))

      const column = lines.find((line) => line.includes('Show this help')).indexOf('Show')
      for (const note of options.flatMap(notesOf)) {
        if (stringWidth(note) <= helpWidth - column) expect(help).toContain(note)
      }

      const dimmed = app.renderHelp(Object.assign(new Help(), { styleNoteText: dim }))
      expect(dimmed.replaceAll('\x1b[2m', '').replaceAll('\x1b[22m', '')).toBe(help)
      expect(restored(app).renderHelp()).toBe(help)
    }),
  )
})

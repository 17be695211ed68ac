import { Command, renderMarkdown } from '@x/lib/cli'
import fc from 'fast-check'
import { micromark } from 'micromark'
import { gfm, gfmHtml } from 'micromark-extension-gfm'
import { expect, it } from 'vitest'
import { holds } from '../../../support/fuzz.js'

const ENTITIES = { amp: '&', lt: '<', gt: '>', quot: '"' }
const decode = (html) => html.replace(/&(amp|lt|gt|quot);/g, (_, name) => ENTITIES[name])

/** The HTML that a GFM parser makes of a description. */
async function rendered(description) {
  const markdown = await renderMarkdown(new Command('app').setDescription(description))
  const html = micromark(markdown, { extensions: [gfm()], htmlExtensions: [gfmHtml()] })
  return html.slice(html.indexOf('</h1>') + 5, html.indexOf('<pre>')).trim()
}

const textOf = (html) => decode(html.replace(/<\/?p>|<a href="[^"]*">|<\/a>/g, ''))

it.each([
  ['https://docs.example/a_b?x=1&y=2', ['https://docs.example/a_b?x=1&y=2']],
  ['See (http://a.example/~me/x_(y)#top_1).', ['http://a.example/~me/x_(y)#top_1']],
  ['<https://a.example/_x_>, "https://b.example/$a*b"', ['https://a.example/_x_', 'https://b.example/$a*b']],
  ['[https://a.example/a_b]', ['https://a.example/a_b']],
  ['Look!www.a.example/a_b?c&amp;d', ['http://www.a.example/a_b?c&amp;d']],
  ['Ask first_last@a.example.', ['mailto:first_last@a.example']],
  ['[x](javascript:alert(1))', []],
])('links the addresses in %j', async (text, links) => {
  const html = await rendered(text)
  expect([...html.matchAll(/href="([^"]*)"/g)].map(([, href]) => decode(href))).toEqual(links)
  expect(textOf(html)).toBe(text)
})

it.each(['a\n:--', 'a\n:-:', 'a | b\n:- | -:', 'a\n--:', 'a\n===', '[^1]: note', '[ ] task', '~~gone~~'])(
  'keeps %j as text',
  async (text) => expect(await rendered(text)).toBe(`<p>${text}</p>`),
)

it('shows any text as it was written', async () => {
  const marks = [...'\\`*_[]()<>&|~#$!:-+=.@"\' \n']
  const piece = fc.constantFrom(...marks, 'a', '1', 'http://', 'www.', 'a.example', '&amp;', 'mailto:')
  const lines = (text) => text.split(/\s*\n\s*/).filter(Boolean)
  await holds(
    500,
    fc.asyncProperty(fc.array(piece, { maxLength: 12, size: 'max' }), async (pieces) => {
      const text = pieces.join('').trim()
      expect(lines(textOf(await rendered(text)))).toEqual(lines(text))
    }),
  )
})

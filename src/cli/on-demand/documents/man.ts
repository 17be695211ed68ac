import { wrap } from '../../help/wrap.js'
import type { Chapter, Entry } from './chapters.js'

const LINE_BYTES = 76
const GLYPHS: Record<string, string> = {
  '\\': '\\e',
  '-': '\\-',
  '"': '\\(dq',
  "'": '\\(aq',
  '`': '\\(ga',
  '^': '\\(ha',
  '~': '\\(ti',
}

const codePoint = (character: string): string =>
  `\\[u${(character.codePointAt(0) as number).toString(16).toUpperCase().padStart(4, '0')}]`

const escapeText = (text: string): string =>
  text.toWellFormed().replace(/[\\"'`^~-]|[^ -~\n]/gu, (character) => GLYPHS[character] ?? codePoint(character))

// A line that starts with a dot would be a request; `\&` prints nothing and prevents that.
const guardDots = (lines: string): string => lines.replace(/^\./gm, '\\&.')

const fill = (line: string): string => guardDots(wrap(escapeText(line.trim()), LINE_BYTES, (piece) => piece.length))

/** Filled text that keeps its line breaks. `between` is the request that separates its paragraphs. */
const prose = (text: string, between: string): string =>
  text
    .split(/\n{2,}/)
    .map((paragraph) => paragraph.split('\n').map(fill).join('\n.br\n'))
    .join(`\n${between}\n`)

const request = (name: string, ...words: string[]): string =>
  `.${name} ${words.map((word) => `"${escapeText(word)}"`).join(' ')}`

const entry = ({ term, text }: Entry): string[] => ['.TP', request('B', term), prose(text, '.IP')]

const unfilled = (text: string): string => `.nf\n${guardDots(escapeText(text)) || '\\&'}\n.fi`

const example = ({ term, text }: Entry, index: number): string[] => [
  index > 0 ? '.PP' : '',
  prose(text, '.PP'),
  '.RS 4',
  unfilled(term),
  '.RE',
]

/** The paragraphs that introduce a command. */
const introduction = ({ before, description }: Chapter): string =>
  [before && unfilled(before), description && prose(description, '.PP')].filter(Boolean).join('\n.PP\n')

function details({ sections, constraints, examples, after }: Chapter, heading: (title: string) => string): string[] {
  return [
    ...sections.flatMap((section) => [heading(section.heading), ...section.entries.flatMap(entry)]),
    constraints.length > 0 ? `${heading('Constraints')}\n${prose(constraints.join('\n'), '.PP')}` : '',
    examples.length > 0 ? heading('Examples') : '',
    ...examples.flatMap(example),
    after && `${heading('Notes')}\n${unfilled(after)}`,
  ]
}

/** What a man page's header and footer say. */
export interface PageHeader {
  version: string | undefined
  /** As `YYYY-MM-DD`. */
  date: string
}

export function toManPage([root, ...commands]: Chapter[], { version, date }: PageHeader): string {
  const section = (title: string): string => request('SH', title.toUpperCase())
  const source = `${root.title} ${version ?? ''}`.replace(/\p{Cc}/gu, ' ').trim()
  const lines = [
    `${request('TH', root.title.toUpperCase(), '1')} "${date}" "${escapeText(source)}" "User Commands"`,
    section('Name'),
    fill(`${root.title} - ${root.summary || 'command-line program'}`),
    section('Synopsis'),
    fill(root.usage),
    introduction(root) && `${section('Description')}\n${introduction(root)}`,
    ...details(root, section),
    ...commands.flatMap((chapter) => [
      section(chapter.title),
      request('B', chapter.usage),
      introduction(chapter) && `.PP\n${introduction(chapter)}`,
      ...details(chapter, (title) => request('SS', title)),
    ]),
  ]
  return `${lines.filter(Boolean).join('\n')}\n`
}

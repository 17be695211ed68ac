import type { Chapter, Entry } from './chapters.js'
import { escapeLine } from './markdown-text.js'

const prose = (text: string): string => text.split('\n').map(escapeLine).join('\n')

/** More backticks in a row than the text has, and at least `least`. */
const fenceFor = (text: string, least: number): string =>
  '`'.repeat((text.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length + 1), least))

function codeSpan(text: string): string {
  const fence = fenceFor(text, 1)
  return fence.length > 1 ? `${fence} ${text} ${fence}` : fence + text + fence
}

const codeBlock = (text: string, language: string): string =>
  `${fenceFor(text, 3)}${language}\n${text}\n${fenceFor(text, 3)}`

const listItem = ({ term, text }: Entry): string =>
  `- ${codeSpan(term)}${text && ': '}${prose(text).replace(/\n(?=.)/g, '\n  ')}`

function blocksOf(chapter: Chapter, index: number): string[] {
  const { title, usage, description, sections, constraints, examples, before, after } = chapter
  const level = index === 0 ? '#' : '##'
  return [
    `${level} ${escapeLine(title)}`,
    before && codeBlock(before, 'text'),
    prose(description),
    codeBlock(usage, 'text'),
    ...sections.flatMap(({ heading, entries }) => [
      `${level}# ${escapeLine(heading)}`,
      entries.map(listItem).join('\n'),
    ]),
    constraints.length > 0 ? `${level}# Constraints` : '',
    constraints.map((sentence) => `- ${escapeLine(sentence)}`).join('\n'),
    examples.length > 0 ? `${level}# Examples` : '',
    ...examples.flatMap(({ term, text }) => [prose(text), codeBlock(term, 'sh')]),
    after && codeBlock(after, 'text'),
  ]
}

export const toMarkdown = (chapters: Chapter[]): string =>
  `${chapters.flatMap(blocksOf).filter(Boolean).join('\n\n')}\n`

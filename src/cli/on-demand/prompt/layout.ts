import { readBoolean } from '../../../common/from-text.js'
import { escapeControls } from '../../../common/quote.js'
import { showValue } from '../../help/notes.js'
import { tupleSizeOf } from '../../model/params/param.js'
import { type Gap, isFlag, type Reply, takesSeveral } from './gaps.js'
import type { Question } from './question.js'

/** How a question looks, and what a typed line means for it. */
export interface QuestionLayout {
  /** The lines to show once, before the prompt. */
  heading: string[]
  prompt: string
  read(line: string): Reply
}

const asTyped = (value: unknown): string => (typeof value === 'string' ? value : showValue(value))

function promptFor(text: string, hint?: string): string {
  const label = text.trimEnd().replace(/[:.]$/, '')
  return `${label}${hint ? ` (${escapeControls(hint)})` : ''}${label.endsWith('?') ? '' : ':'} `
}

function defaultHint({ question: { kind, defaultValue }, value: param }: Gap): string | undefined {
  if (param.defaultDescription) return param.defaultDescription
  if (defaultValue === undefined) return undefined
  return kind === 'multiselect' ? [defaultValue].flat().map(asTyped).join(', ') : asTyped(defaultValue)
}

function yesOrNoHint({ defaultValue }: Question): string {
  if (typeof defaultValue !== 'boolean') return 'y/n'
  return defaultValue ? 'Y/n' : 'y/N'
}

function listOfChoices(gap: Gap): QuestionLayout {
  const { question, value: param } = gap
  const choices = (question.choices ?? []).map(String)
  const numberedBy = (word: string): string | undefined => (/^\d+$/.test(word) ? choices[Number(word) - 1] : undefined)
  // Among 2, 4 and 8, the answer 2 could mean two things.
  const isNumbered = choices.every((choice) => (numberedBy(choice) ?? choice) === choice)
  const items = choices.map((choice, index) => `  ${isNumbered ? `${index + 1})` : '-'} ${escapeControls(choice)}`)
  const heading = [promptFor(question.message).trimEnd(), ...items]
  const readOne = (word: string): string => {
    if (choices.includes(word)) return word
    return (isNumbered && numberedBy(word.trim())) || word.trim()
  }
  // The number of a choice that is empty text does not ask for the default.
  const readSingle = (line: string): Reply => (line.trim() ? [readOne(line)] : '')
  if (!takesSeveral(param)) return { heading, prompt: promptFor('Choice', defaultHint(gap)), read: readSingle }

  const split = (text: string, separator: RegExp): string[] =>
    choices.includes(text.trim()) ? [text.trim()] : text.split(separator).filter((part) => part.trim())
  const readSeveral = (line: string): Reply => {
    const words = split(line, /,/).flatMap((part) => (/^[\d\s]+$/.test(part) ? split(part, /\s/) : [part]))
    return words.length > 0 ? words.map(readOne) : ''
  }
  const label = `${tupleSizeOf(param) ? `${tupleSizeOf(param)} choices` : 'Choices'}, with commas between`
  return { heading, prompt: promptFor(label, defaultHint(gap)), read: readSeveral }
}

export function layoutOf(gap: Gap): QuestionLayout {
  const { question, value: param } = gap
  if (question.choices) return listOfChoices(gap)
  const hint = isFlag(param) ? yesOrNoHint(question) : defaultHint(gap)
  return { heading: [], prompt: promptFor(question.message, hint), read: (line) => line }
}

/** What a reply to a flag's question stands for, or `undefined` if it is neither yes, no nor empty. */
function readYesOrNo(line: string): string | undefined {
  const word = line.trim().toLowerCase()
  if (word === '') return ''
  if (word === 'y' || word === 'n') return `${word === 'y'}`
  return readBoolean(word)?.toString()
}

/** Offers a reply to a gap, and gives the reasons for which it is refused, if any. */
export async function problemsWith({ value: param, fill }: Gap, reply: Reply): Promise<string[]> {
  const meant = isFlag(param) ? readYesOrNo(`${reply}`) : reply
  return meant === undefined ? ['Answer yes or no.'] : (await fill(meant)).map(({ message }) => message)
}

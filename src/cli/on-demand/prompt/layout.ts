import { readBoolean } from '../../../common/from-text.js'
import { harmlessButColoured } from '../../../common/harmless.js'
import { escapeControls } from '../../../common/quote.js'
import { showValue } from '../../help/notes.js'
import { tupleSizeOf } from '../../model/params/param.js'
import { isFlag, type OpenQuestion, type Reply, takesSeveral } from './open-questions.js'

/** How a question looks, and what a typed line means for it. */
export interface QuestionLayout {
  /** The lines to show once, before the prompt. */
  heading: string[]
  prompt: string
  read(line: string): Reply
}

const asTyped = (value: unknown): string => (typeof value === 'string' ? value : showValue(value))

function promptFor(text: string, hint?: string): string {
  // A handler's question may hold a name from a database or a file.
  const label = harmlessButColoured(text).trimEnd().replace(/[:.]$/, '')
  return `${label}${hint ? ` (${escapeControls(hint)})` : ''}${label.endsWith('?') ? '' : ':'} `
}

function defaultHint({ question, defaultDescription, hasComputedDefault }: OpenQuestion): string | undefined {
  const { kind, defaultValue } = question
  if (defaultDescription) return defaultDescription
  if (hasComputedDefault) return 'Enter takes the default'
  if (defaultValue === undefined) return undefined
  return kind === 'multiselect' ? [defaultValue].flat().map(asTyped).join(', ') : asTyped(defaultValue)
}

function yesOrNoHint(open: OpenQuestion): string {
  const { defaultValue } = open.question
  if (typeof defaultValue === 'boolean') return defaultValue ? 'Y/n' : 'y/N'
  if (open.defaultDescription) return `y/n, default: ${open.defaultDescription}`
  return open.hasComputedDefault ? `y/n, ${defaultHint(open)}` : 'y/n'
}

function listOfChoices(open: OpenQuestion): QuestionLayout {
  const { question, param } = open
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
  if (!takesSeveral(param)) return { heading, prompt: promptFor('Choice', defaultHint(open)), read: readSingle }

  const split = (text: string, separator: RegExp): string[] =>
    choices.includes(text.trim()) ? [text.trim()] : text.split(separator).filter((part) => part.trim())
  const readSeveral = (line: string): Reply => {
    const words = split(line, /,/).flatMap((part) => (/^[\d\s]+$/.test(part) ? split(part, /\s/) : [part]))
    return words.length > 0 ? words.map(readOne) : ''
  }
  const label = `${tupleSizeOf(param) ? `${tupleSizeOf(param)} choices` : 'Choices'}, with commas between`
  return { heading, prompt: promptFor(label, defaultHint(open)), read: readSeveral }
}

export function layoutOf(open: OpenQuestion): QuestionLayout {
  const { question, param } = open
  if (question.choices) return listOfChoices(open)
  const hint = isFlag(param) ? yesOrNoHint(open) : defaultHint(open)
  return { heading: [], prompt: promptFor(question.message, hint), read: (line) => line }
}

/** What a reply to a flag's question stands for, or `undefined` if it is neither yes, no nor empty. */
function readYesOrNo(line: string): string | undefined {
  const word = line.trim().toLowerCase()
  if (word === '') return ''
  if (word === 'y' || word === 'n') return `${word === 'y'}`
  return readBoolean(word)?.toString()
}

/** Offers a reply to a question, and gives the reasons for which it is refused, if any. */
export async function problemsWith({ param, fill }: OpenQuestion, reply: Reply): Promise<string[]> {
  const meant = isFlag(param) ? readYesOrNo(`${reply}`) : reply
  return meant === undefined ? ['Answer yes or no.'] : (await fill(meant)).map(({ message }) => message)
}

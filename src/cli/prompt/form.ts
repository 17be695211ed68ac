import { readBoolean } from '../../common/from-text.js'
import { escapeControls } from '../../common/quote.js'
import type { Question } from '../resolve/questions.js'

/** How a question looks, and what a typed line means for it. */
export interface Form {
  /** The lines to show once, before the prompt. */
  heading: string[]
  prompt: string
  /** The text to convert and check, or why the line is no answer. */
  read(line: string): string | { problem: { message: string } }
}

function promptFor(text: string, hint: string | undefined): string {
  const label = text.trimEnd().replace(/[:.]$/, '')
  return `${label}${hint ? ` (${escapeControls(hint)})` : ''}${label.endsWith('?') ? '' : ':'} `
}

function yesOrNo({ text, shownDefault }: Question): Form {
  const hint = shownDefault === 'true' ? 'Y/n' : shownDefault === 'false' ? 'y/N' : 'y/n'
  return {
    heading: [],
    prompt: promptFor(text, hint),
    read(line) {
      const word = line.trim().toLowerCase()
      const state = word === 'y' || (word === 'n' ? false : readBoolean(word))
      if (state !== undefined) return `${state}`
      return word === '' ? '' : { problem: { message: 'Answer yes or no.' } }
    },
  }
}

function oneOf({ text, choices, shownDefault }: Question): Form {
  const chosenBy = (word: string): string | undefined => (/^\d+$/.test(word) ? choices[Number(word) - 1] : undefined)
  // Among 2, 4 and 8, the answer 2 could mean two things.
  const isNumbered = choices.every((choice) => (chosenBy(choice) ?? choice) === choice)
  const items = choices.map((choice, index) => `  ${isNumbered ? `${index + 1})` : '-'} ${escapeControls(choice)}`)
  return {
    heading: [promptFor(text, undefined).trimEnd(), ...items],
    prompt: promptFor('Choice', shownDefault),
    read: (line) => (choices.includes(line) ? line : (isNumbered && chosenBy(line.trim())) || line.trim()),
  }
}

export function formOf(question: Question): Form {
  if (question.kind === 'flag') return yesOrNo(question)
  if (question.kind === 'choice') return oneOf(question)
  return { heading: [], prompt: promptFor(question.text, question.shownDefault), read: (line) => line }
}

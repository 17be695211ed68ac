import type { Choice } from '../../model/params/settings.js'

/** What the `ask` setting is to put to the user. */
export interface Question {
  /** `'confirm'` is for a flag, `'select'` for a value with choices, and `'multiselect'` for a list with choices. */
  readonly kind: 'text' | 'secret' | 'confirm' | 'select' | 'multiselect'
  /** The key of the option or argument. */
  readonly key: string
  /** The author's question, else the description, else the name. */
  readonly message: string
  /** The only values allowed, if that is known. Never a secret's. */
  readonly choices?: readonly Choice[]
  /** What an empty text gives, if anything. Never a secret's. */
  readonly defaultValue?: unknown
  /** Why the last answer to this question was refused. */
  readonly problem?: string
}

/** Text, a boolean, a choice or a list of them. `undefined` ends the run as Ctrl-C does. */
export type Answer = Choice | readonly Choice[] | undefined

/** Puts one question to the user. */
export type Ask = (question: Question) => Answer | PromiseLike<Answer>

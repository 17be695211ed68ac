import { escapeControls } from '../../common/quote.js'
import type { IOptionHelp } from './types.js'

// What help says of an option or argument after its description, in each layout.

type ParamHelp = Omit<IOptionHelp, 'flags'>

/** A default, choice or preset, as JSON where it can be. */
export function showValue(value: unknown): string {
  if (typeof value === 'bigint' || typeof value === 'number') return `${value}`
  const plain = (_: string, part: unknown): unknown =>
    typeof part === 'bigint' ? `${part}` : part instanceof Set || part instanceof Map ? [...part] : part
  try {
    return escapeControls(JSON.stringify(value, plain))
  } catch {
    return typeof value
  }
}

/** A value as it would be typed, with quotes only where its ends could not be told without them. */
function showAsTyped(value: unknown): string {
  const isFlatList = Array.isArray(value) && value.every((item) => typeof item !== 'object')
  if (isFlatList) return value.map(showAsTyped).join(', ') || 'none'
  return showValue(value).replace(/^"([^\s,"\\[\]]+)"$/, '$1')
}

/** The notes on an option or argument, without their brackets: `['choices: a, b', 'env: MODE']`. */
export function notesOf(param: ParamHelp, isAligned: boolean): string[] {
  const { type, choices, defaultValue, defaultValueDescription, preset, env, notes = [] } = param
  const show = isAligned ? showAsTyped : showValue
  return [
    type && (isAligned ? escapeControls(type) : `type: ${type}`),
    choices && `choices: ${choices.map(show).join(', ')}`,
    defaultValue !== undefined && `default: ${defaultValueDescription || show(defaultValue)}`,
    preset !== undefined && `${isAligned ? 'without a value' : 'preset'}: ${show(preset)}`,
    env && `env: ${env}`,
    ...notes,
  ].filter((note): note is string => !!note)
}

const lettersOf = (text: string): string => text.toLowerCase().replace(/^choices:|[\s,|_-]/g, '')

/** Whether a note says no more than a placeholder of `term` does, as `date` for `--since <date>`. */
export function repeatsPlaceholder(note: string, term: string): boolean {
  // The names in `<name>`, `[name]`, `[=name]` and `<name...>`.
  const placeholders = term.match(/(?<=<|\[=?)[^=<>[\]][^<>[\]]*?(?=(?:\.\.\.)?[>\]])/g) ?? []
  return placeholders.some(
    (name) => lettersOf(name) === lettersOf(note) || (note === 'key=value' && name.includes('=')),
  )
}

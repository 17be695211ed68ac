import { quote } from '../../../common/quote.js'
import { refuse } from '../../errors/misuse.js'
import type { ArgumentSyntax, OptionSyntax } from './descriptors.js'

// Reads usage strings such as `-o, --out <file>`: they are split into words, the brackets are taken off the end, and
// the rest must be spellings.

export function isValueName(name: string): boolean {
  return /^[^\s<>[\]]+$/.test(name)
}

/** Reads `<name>`, `[name]` or either with `...`. */
function readBrackets(text: string): ArgumentSyntax | undefined {
  const required = text[0] === '<'
  if (required ? !text.endsWith('>') : text[0] !== '[' || !text.endsWith(']')) return undefined
  const variadic = text.endsWith('...', text.length - 1)
  const name = text.slice(1, variadic ? -4 : -1)
  return isValueName(name) ? { name, required, variadic } : undefined
}

export const readArgumentUsage = (usage: string): ArgumentSyntax =>
  readBrackets(usage.trim()) ??
  refuse(`usage: expected '<name>', '[name]', '<name...>' or '[name...]', got ${quote(usage)}.`)

/** Whether the parser could ever match this spelling. */
export function isSpelling(spelling: string): boolean {
  return /^--?[^\s=,-][^\s=,]*$/.test(spelling)
}

type ValueSyntax = Pick<OptionSyntax, 'takes' | 'valueName' | 'valueNames' | 'attached' | 'variadic'>

/** Takes the brackets off the end of `words`. Brackets that no option can have are left there. */
function takeValueSyntax(words: string[]): ValueSyntax {
  const final = words.at(-1) ?? ''
  const attachedAt = final[0] === '-' ? final.indexOf('[=') : -1
  const attached = attachedAt > 0 && readBrackets(`[${final.slice(attachedAt + 2)}`)
  if (attached && !attached.variadic) {
    words[words.length - 1] = final.slice(0, attachedAt)
    return { takes: 'optional', valueName: attached.name, attached: true, variadic: false }
  }
  const value = readBrackets(final)
  if (!value) return { takes: 'none', valueName: undefined, variadic: false }
  words.pop()
  const names = [value.name]
  while (isTupleWord(value) && isTupleWord(readBrackets(words.at(-1) ?? ''))) {
    names.unshift((words.pop() as string).slice(1, -1))
  }
  const valueNames = names.length > 1 ? names : undefined
  return { takes: value.required ? 'required' : 'optional', valueName: names[0], valueNames, variadic: value.variadic }
}

const isTupleWord = (word: ArgumentSyntax | undefined): boolean => !!word?.required && !word.variadic

/** Whether a word is `--name` or `-n`. A bracket in it is the sign of a value that lacks its space. */
function isWellFormed(word: string): boolean {
  return /^-(?:-[^\s=,<[-][^\s=,<[]*|[^\s=,<[-])$/u.test(word)
}

/** The spellings in a word such as `-c,--color[=on|off]`. A separator inside brackets belongs to the value's name. */
function splitSpellings(word: string): string[] {
  const valueAt = word.endsWith(']') && word.includes('[') ? word.lastIndexOf('[') : word.length
  const parts = word.slice(0, valueAt).replaceAll('|', ',').split(',')
  parts[parts.length - 1] += word.slice(valueAt)
  return parts
}

const isWord = (text: string): boolean => text !== '' && text !== '|' && text !== ','

function wordsOf(usage: string): string[] {
  const words = usage.trim().split(' ')
  if (!/[,|]| {2}/.test(usage)) return words
  return words.flatMap((word) => (word[0] === '-' ? splitSpellings(word) : word)).filter(isWord)
}

export function readOptionUsage(usage: string): OptionSyntax {
  const spellings = wordsOf(usage)
  const { takes, valueName, valueNames, attached, variadic } = takeValueSyntax(spellings)
  if (spellings.length === 0 || !spellings.every(isWellFormed)) {
    refuse(
      `usage: expected flags like '-v, --verbose', '-o, --out <file>', '--size <w> <h>' or '--color[=when]', got ${quote(usage)}.`,
    )
  }
  const negate = takes === 'none' && !!spellings.findLast((spelling) => spelling[1] === '-')?.startsWith('--no-')
  return { spellings, takes, valueName, valueNames, attached, variadic, negate }
}

const RESERVED = ['-h', '--help', '-v', '--version']

/** Whether a spelling is one of the standard help and version options, which a builder takes only by `reclaim`. */
export const isReserved = (spelling: string): boolean => RESERVED.includes(spelling)

import { quote } from '../../common/quote.js'
import { refuse } from '../errors/misuse.js'
import { type ArgumentSyntax, isShort, type OptionSyntax } from './descriptors.js'

/** Reads `<name>`, `[name]` or either with `...`. */
function readBrackets(text: string): ArgumentSyntax | undefined {
  const required = text[0] === '<'
  const variadic = text.endsWith('...', text.length - 1)
  const name = text.slice(1, variadic ? -4 : -1)
  const closed = required ? text.endsWith('>') : text[0] === '[' && text.endsWith(']')
  return closed && /^[^\s<>[\]]+$/.test(name) ? { name, required, variadic } : undefined
}

export const readArgumentUsage = (usage: string): ArgumentSyntax =>
  readBrackets(usage.trim()) ??
  refuse(`usage: expected '<name>', '[name]', '<name...>' or '[name...]', got ${quote(usage)}.`)

/** Whether the parser could ever match this spelling. */
export const isSpelling = (spelling: string): boolean => /^--?[^\s=,-][^\s=,]*$/.test(spelling)

export function readOptionUsage(usage: string): OptionSyntax {
  const spellings = usage
    .trim()
    .split(' ')
    .flatMap((word) => (word[0] === '-' ? word.split(/[,|]/) : word))
    .filter((word) => word !== '' && word !== '|' && word !== ',')
  const value = readBrackets(spellings.at(-1) ?? '')
  if (value) spellings.pop()
  const wellFormed = (word: string): boolean =>
    isSpelling(word) && (word[1] === '-' || isShort(word)) && !/[<[]/.test(word)
  if (spellings.length === 0 || !spellings.every(wellFormed)) {
    refuse(`usage: expected flags like '-v, --verbose' or '-o, --out <file>', got ${quote(usage)}.`)
  }
  return {
    spellings,
    takes: value ? (value.required ? 'required' : 'optional') : 'none',
    valueName: value?.name,
    variadic: value?.variadic ?? false,
    negate: !value && !!spellings.findLast((spelling) => spelling[1] === '-')?.startsWith('--no-'),
  }
}

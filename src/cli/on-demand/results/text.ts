import { escapeControls } from '../../../common/quote.js'
import type { Output } from '../../model/command.js'
import { builtinTagOf, entriesOf, itemsOf, MAX_LEVELS, unwrapped } from './kinds.js'
import { badResult } from './parse.js'
import { type Row, tableOf } from './table.js'

// A result as text for people.

/** Text with its control characters spelled out, except line breaks and tabs. */
const harmless = (text: string): string => text.replaceAll('\r\n', '\n').replace(/[^\n\t]+/g, escapeControls)

// biome-ignore lint/suspicious/noControlCharactersInRegex: colours start with one
const COLOUR = /(\x1b\[[\d;:]*m)/

/** As `harmless`, for an author's text, which keeps its colours. */
const harmlessButColoured = (text: string): string =>
  text
    .split(COLOUR)
    .map((piece, index) => (index % 2 === 1 ? piece : harmless(piece)))
    .join('')

const wordOf = (value: unknown): string =>
  escapeControls(typeof value === 'function' || builtinTagOf(value) === 'Object' ? `[${typeof value}]` : String(value))

const isFlat = (value: unknown): boolean => typeof value !== 'object' || !(itemsOf(value) ?? entriesOf(value))

/** The rows of a list whose items are all flat shapes. */
function rowsOf(items: readonly unknown[]): Row[] | undefined {
  const rows: Row[] = []
  for (const item of items) {
    const entries = entriesOf(unwrapped(item))
    if (!entries) return undefined
    const row = new Map<string, string>()
    for (const [key, member] of entries) {
      const cell = unwrapped(member)
      if (!isFlat(cell)) return undefined
      row.set(wordOf(key), cell === null ? '' : wordOf(cell))
    }
    rows.push(row)
  }
  return rows
}

/** A value as `key: value` and `- item` lines, each level indented below the one that holds it. */
function outlineOf(root: unknown): string[] {
  const lines: string[] = []
  const around = new Set<unknown>()

  /** `lead` starts the value's first line. It ends in a key and a colon, in a dash and a space, or is empty. */
  function add(written: unknown, lead: string, indent: string): void {
    const value = unwrapped(written)
    const items = itemsOf(value)
    const entries = items ? undefined : entriesOf(value)
    const isUnderKey = lead.endsWith(':')
    const addWord = (word: string): unknown => lines.push(isUnderKey && word ? `${lead} ${word}` : lead + word)
    const members = items ?? entries
    if (!members) addWord(wordOf(value))
    else if (members.length === 0) addWord(items ? '[]' : '{}')
    else if (around.has(written)) addWord('[circular]')
    else if (around.size >= MAX_LEVELS) {
      throw badResult('cannot be printed', [{ path: [], message: `it is nested deeper than ${MAX_LEVELS} levels` }])
    } else {
      if (isUnderKey) lines.push(lead)
      const startOf = (index: number): string => (index === 0 && !isUnderKey ? lead : indent)
      around.add(written)
      for (const [index, item] of items?.entries() ?? []) add(item, `${startOf(index)}- `, `${indent}  `)
      for (const [index, [key, member]] of entries?.entries() ?? []) {
        add(member, `${startOf(index)}${wordOf(key)}:`, `${indent}  `)
      }
      around.delete(written)
    }
  }

  add(root, '', '')
  return lines
}

function defaultTextOf(result: unknown): string {
  if (typeof result === 'string') return harmless(result)
  if (result === undefined || entriesOf(unwrapped(result))?.length === 0) return ''
  const items = itemsOf(result)
  // One item a line suits a list of names, which the next program in a pipe may read.
  if (items?.every((item) => isFlat(unwrapped(item)))) return items.map((item) => wordOf(unwrapped(item))).join('\n')
  const rows = items && rowsOf(items)
  return ((rows && tableOf(rows)) ?? outlineOf(result)).join('\n')
}

/** The text of a parsed result. If it is empty, nothing is to be printed. */
export async function textOf({ format }: Output, result: unknown): Promise<string> {
  if (!format) return defaultTextOf(result)
  const text = await format(result as never)
  if (typeof text === 'string') return harmlessButColoured(text)
  throw new TypeError(`The command's format must return text, but returned ${text === null ? 'null' : typeof text}.`)
}

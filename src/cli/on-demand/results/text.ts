import { harmless, harmlessButColoured } from '../../../common/harmless.js'
import { escapeControls } from '../../../common/quote.js'
import { itemTitlesOf } from '../../../jstc/for-cli/internal.js'
import { columnsOf, type OutputStream } from '../../host/process.js'
import type { Output } from '../../model/command.js'
import { afterToJSON, builtinTagOf, entriesOf, itemsOf, MAX_LEVELS } from './kinds.js'
import { badResult } from './parse.js'
import { tableOf } from './table.js'
import { type Cell, terminalTableOf } from './terminal-table.js'

// A result as text for people.

const wordOf = (value: unknown): string =>
  escapeControls(typeof value === 'function' || builtinTagOf(value) === 'Object' ? `[${typeof value}]` : String(value))

const isFlat = (value: unknown): boolean => typeof value !== 'object' || !(itemsOf(value) ?? entriesOf(value))

function pipeCellOf(value: unknown): string | undefined {
  if (!isFlat(value)) return undefined
  return value === null ? '' : wordOf(value)
}

function isNumber(value: unknown): boolean {
  return typeof value === 'number' || typeof value === 'bigint'
}

/** As `wordOf`, with a space for each line break or tab. */
function spacedWordOf(value: unknown): string {
  return wordOf(typeof value === 'string' ? value.replace(/\r\n|[\t\n\r\u2028\u2029]/g, ' ') : value)
}

function terminalCellOf(value: unknown): Cell | undefined {
  if (isFlat(value))
    return { text: value === null ? '' : spacedWordOf(value), kind: isNumber(value) ? 'number' : 'text' }
  const items = itemsOf(value)?.map(afterToJSON)
  if (!items?.every(isFlat)) return undefined
  return { text: items.map(spacedWordOf).join(', '), kind: items.some(isNumber) ? 'numbers' : 'text' }
}

/** The rows of a list, if its items are all shapes and `cellOf` makes a cell of each of their values. */
function rowsOf<Content>(
  items: readonly unknown[],
  cellOf: (value: unknown) => Content | undefined,
): Map<string, Content>[] | undefined {
  const rows: Map<string, Content>[] = []
  for (const item of items) {
    const entries = entriesOf(afterToJSON(item))
    if (!entries) return undefined
    const row = new Map<string, Content>()
    for (const [key, member] of entries) {
      const cell = cellOf(afterToJSON(member))
      if (cell === undefined) return undefined
      row.set(wordOf(key), cell)
    }
    rows.push(row)
  }
  return rows
}

/** The lines of a list as a table, if its items make one. */
function tableLinesOf(items: readonly unknown[], { type }: Output, stdout: OutputStream): string[] | undefined {
  if (!stdout.isTTY) {
    const rows = rowsOf(items, pipeCellOf)
    return rows && tableOf(rows)
  }
  const rows = rowsOf(items, terminalCellOf)
  if (!rows?.some((row) => row.size > 0)) return undefined
  const titles = new Map([...itemTitlesOf(type)].map(([key, title]) => [wordOf(key), spacedWordOf(title)]))
  return terminalTableOf(rows, titles, columnsOf(stdout))
}

/** A value as `key: value` and `- item` lines, each level indented below the one that holds it. */
function outlineOf(root: unknown): string[] {
  const lines: string[] = []
  const around = new Set<unknown>()

  /** `lead` starts the value's first line. It ends in a key and a colon, in a dash and a space, or is empty. */
  function add(written: unknown, lead: string, indent: string): void {
    const value = afterToJSON(written)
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

function defaultTextOf(output: Output, result: unknown, stdout: OutputStream): string {
  if (typeof result === 'string') return harmless(result)
  if (result === undefined || entriesOf(afterToJSON(result))?.length === 0) return ''
  const items = itemsOf(result)
  // One item a line suits a list of names, which the next program in a pipe may read.
  if (items?.every((item) => isFlat(afterToJSON(item))))
    return items.map((item) => wordOf(afterToJSON(item))).join('\n')
  return ((items && tableLinesOf(items, output, stdout)) ?? outlineOf(result)).join('\n')
}

/** The text of a parsed result. If it is empty, nothing is to be printed. */
async function textOf(output: Output, result: unknown, stdout: OutputStream): Promise<string> {
  const { format } = output
  if (!format) return defaultTextOf(output, result, stdout)
  const text = await format(result as never)
  if (typeof text === 'string') return harmlessButColoured(text)
  throw new TypeError(`The command's format must return text, but returned ${text === null ? 'null' : typeof text}.`)
}

/** What to print for a parsed result: `text` on stdout, and `notice` on stderr. Either may be empty. */
export async function showResult(
  output: Output,
  result: unknown,
  stdout: OutputStream,
): Promise<{ text: string; notice: string }> {
  const needsNotice = stdout.isTTY && !output.format && itemsOf(result)?.length === 0
  return { text: await textOf(output, result, stdout), notice: needsNotice ? 'No results.' : '' }
}

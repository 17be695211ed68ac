import { escapeControls } from '../../../common/quote.js'
import type { UsageIssue } from '../../parse/issues.js'
import { ConfigProblem } from './decode.js'

// What is said of a config file that cannot be used.

const REASONS: Record<string, string> = {
  ENOENT: 'there is no such file',
  EISDIR: 'it is a folder',
  EACCES: 'permission to read it is denied',
  ERR_ACCESS_DENIED: 'Node needs --allow-fs-read for it',
  ELOOP: 'it is a link that leads back to itself',
}

/** Where the parsers of YAML, TOML and JSON5 put the place of a fault. */
interface ForeignError {
  message?: unknown
  /** Counted from 0. */
  mark?: { line: number; column: number }
  line?: number
  column?: number
  lineNumber?: number
  columnNumber?: number
}

function placeAt(text: string, offset: number): string {
  const lines = text.slice(0, offset).split(/\r\n?|\n/)
  return `:${lines.length}:${lines[lines.length - 1].length + 1}`
}

/** The line and column of another parser's error: by its fields, by its words, or else by the text that it ends with. */
function placeOfForeign(error: ForeignError, text: string): string {
  const { mark, line = error.lineNumber, column = error.columnNumber } = error
  const [message] = `${error.message}`.split('\n', 1)
  const worded = /\bline (\d+),? col(?:umn)? (\d+)/.exec(message)?.slice(1).map(Number)
  const place = mark ? [mark.line + 1, mark.column + 1] : (worded ?? [line, column])
  if (place.every(Number.isInteger)) return `:${place.join(':')}`
  const position = /\bat position (\d+)/.exec(message)
  const quoted = /: (\S+)$/.exec(message)
  const offset = position ? Number(position[1]) : quoted ? text.indexOf(quoted[1]) : -1
  return offset < 0 ? '' : placeAt(text, offset)
}

/** `privateText` is the file's text, where it may hold a secret that another parser's message must not quote. */
export function issueFor(file: string, error: unknown, privateText?: string): UsageIssue {
  const { message = String(error), code = '' } = Object(error) as Partial<NodeJS.ErrnoException>
  let source = file
  // Other parsers go on to show the lines around the fault.
  let reason = Object.hasOwn(REASONS, code) ? REASONS[code] : message.split('\n')[0]
  if (error instanceof ConfigProblem) source += error.at ? placeAt(error.at.text, error.at.offset) : ''
  else if (privateText !== undefined) {
    source += placeOfForeign(Object(error), privateText)
    reason = 'it could not be parsed; the reason is not shown, in case it quotes a secret'
  }
  return {
    code: 'invalid_config',
    message: `Cannot use the config file ${source || "''"}: ${escapeControls(reason).replace(/[.:]$/, '')}.`,
    source,
  }
}

/** Whether Deno refused for want of a permission. */
export const isNotPermitted = (error: unknown): boolean => Object(error).name === 'NotCapable'

import { maskTexts } from '../../../common/mask.js'
import { stripAnsi } from '../../help/width.js'
import { chosenOf } from '../../model/command.js'
import { mapSchemas } from '../documents/relocate.js'
import { MAX_BYTES } from './ipc.js'
import type { Outcome, Printed } from './processes.js'
import type { Tool } from './tools.js'

// What an agent is told of a call. All its text passes through here.

/** The protocol's result of a call. */
export type Answer = {
  content: { type: 'text'; text: string }[]
  structuredContent?: Record<string, unknown>
  isError?: boolean
}

const CUT_NOTICE = '\n[The rest is cut, since the text is past the limit of 1 MB.]'
const LINGER_NOTICE = 'The command had ended, but its process had not, and was stopped.'

/** A line of a stack: a frame of JavaScript or of native code, or a count of frames that are left out. */
const FRAME =
  /^(?:\s+at (?:.*(?::\d+\)?|\((?:<anonymous>|native|index \d+)\))|native|unknown)(?: \{|,)?|\s*\d+: 0x[\da-f]+ .*|\s+\.{3} \d+ lines matching cause stack trace \.{3})$/

function withoutStacks(text: string): string {
  return text
    .split('\n')
    .filter((line) => !FRAME.test(line))
    .join('\n')
}

/** Text without colours and secrets, in at most `room` bytes. */
export function fitToSend({ text, isCut }: Printed, secrets: readonly string[], room = MAX_BYTES): string {
  let masked = maskTexts(stripAnsi(text), secrets)
  // It may end in the first part of a secret, which escaping for a URL makes up to nine times as long.
  if (isCut) masked = masked.slice(0, -1 - 9 * secrets.reduce((longest, { length }) => Math.max(longest, length), 0))
  if (!isCut && Buffer.byteLength(masked) <= room) return masked
  const bytes = Buffer.from(masked).subarray(0, room - CUT_NOTICE.length)
  return new TextDecoder().decode(bytes, { stream: true }) + CUT_NOTICE
}

function textBlock(text: string): Answer['content'][number] {
  return { type: 'text', text }
}

/** A failure, with what the call printed before it. Each part has its share of the limit, so the reason is never lost. */
export function failed(reason: string, secrets: readonly string[], printed: readonly Printed[] = []): Answer {
  const parts = [...printed, { text: reason, isCut: false }].filter(({ text }) => text.trim() !== '')
  const room = Math.floor(MAX_BYTES / parts.length) - 1
  const texts = parts.map((part) => withoutStacks(fitToSend(part, secrets, room)).trimEnd())
  return { content: [textBlock(texts.join('\n'))], isError: true }
}

function reasonOf({ failure, signal, code, result }: Outcome, needsResult: boolean): string | undefined {
  if (failure) return failure
  if (signal) return `error: The command was killed by ${signal}.`
  if (code !== 0) return `${result === undefined ? '' : `${result}\n`}error: The command ended with code ${code}.`
  return needsResult && result === undefined ? 'error: The command ended without a result.' : undefined
}

const INSTANT = /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\.\d{3}Z$/
/** A number of fewer digits than this is likelier a count than the secret that it equals. */
const TELLING_DIGITS = 4

/** A result with secrets masked in its texts and keys. It is `undefined` if one is there as a number, which cannot be. */
function maskedResult({ listing }: Tool, result: unknown, secrets: readonly string[]): unknown {
  // The agent knows these keys from the schema, which the result still has to fit.
  const declared = new Set<string>()
  mapSchemas(listing.outputSchema, (schema) => {
    for (const key of Object.keys(schema.properties ?? {})) declared.add(key)
    return schema
  })
  function maskText(text: string): string {
    // Colours may stand in the middle of a secret.
    const plain = stripAnsi(text)
    const masked = maskTexts(plain, secrets)
    return masked === plain && plain !== text ? maskTexts(text, secrets) : masked
  }
  let hasSecretNumber = false
  function mask(part: unknown): unknown {
    // A short secret may be the month of a date.
    if (typeof part === 'string') return INSTANT.test(part) && !secrets.includes(part) ? part : maskText(part)
    if (typeof part === 'number') hasSecretNumber ||= `${part}`.length >= TELLING_DIGITS && secrets.includes(`${part}`)
    if (typeof part !== 'object' || part === null) return part
    if (Array.isArray(part)) return part.map(mask)
    const keyOf = (key: string): string => (declared.has(key) ? key : maskText(key))
    return Object.fromEntries(Object.entries(part).map(([key, member]) => [keyOf(key), mask(member)]))
  }
  const masked = mask(result)
  return hasSecretNumber ? undefined : masked
}

export function answerOf(tool: Tool, outcome: Outcome, secrets: readonly string[]): Answer {
  const { stdout, stderr, result, hasLingered } = outcome
  const reason = reasonOf(outcome, !!chosenOf(tool.path).behaviour.output)
  if (reason !== undefined) return failed(reason, secrets, [stdout, stderr])
  const notices = hasLingered ? [textBlock(LINGER_NOTICE)] : []
  if (result === undefined) return { content: [textBlock(fitToSend(stdout, secrets)), ...notices] }
  const data = tool.isWrapped ? { result: JSON.parse(result) } : JSON.parse(result)
  const structuredContent = secrets.length > 0 ? maskedResult(tool, data, secrets) : data
  if (!structuredContent) return failed('error: The command ran, but its result holds a secret, and is not sent.', [])
  return { content: [textBlock(JSON.stringify(structuredContent)), ...notices], structuredContent }
}

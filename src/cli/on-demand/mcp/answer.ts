import { createMasker, type Masker } from '../../../common/mask.js'
import { stripAnsi } from '../../help/width.js'
import { chosenOf } from '../../model/command.js'
import { mapSchemas } from '../documents/relocate.js'
import { mapData, TELLING_DIGITS } from '../json/failure.js'
import { MAX_BYTES } from './ipc.js'
import type { Outcome, Printed } from './processes.js'
import { withoutStacks } from './stacks.js'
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

/** The most characters that one character of a secret is encoded as: three bytes, each percent-encoded twice. */
const MAX_GROWTH = 15

/** The secrets of a call, and their masker. */
export interface Masking {
  secrets: readonly string[]
  mask: Masker
}

/** Builds the masker of a call. It also finds a secret that has colours in the middle. */
export function maskingOf(secrets: readonly string[]): Masking {
  const maskAsItIs = createMasker(secrets, 'strict')
  function mask(text: string): string {
    if (!text.includes('\x1b')) return maskAsItIs(text)
    const plain = stripAnsi(text)
    const masked = maskAsItIs(plain)
    return masked === plain ? maskAsItIs(text) : masked
  }
  return { secrets, mask }
}

/** What a call printed, without colours and secrets. */
export function maskPrinted({ text, isCut }: Printed, { secrets, mask }: Masking): Printed {
  const masked = mask(stripAnsi(text))
  // What is cut may end in the first part of a secret.
  const longest = secrets.reduce((most, { length }) => Math.max(most, length), 0)
  return { text: isCut ? masked.slice(0, -1 - MAX_GROWTH * longest) : masked, isCut }
}

/** Text in at most `room` bytes. */
export function fitToSend({ text, isCut }: Printed, room = MAX_BYTES): string {
  if (!isCut && Buffer.byteLength(text) <= room) return text
  const bytes = Buffer.from(text).subarray(0, room - CUT_NOTICE.length)
  return new TextDecoder().decode(bytes, { stream: true }) + CUT_NOTICE
}

function textBlock(text: string): Answer['content'][number] {
  return { type: 'text', text }
}

/**
 * A failure, with what the call printed before it, all masked already. Each part has its share of the limit, so the
 * reason is never lost.
 */
export function failed(reason: string, printed: readonly Printed[] = []): Answer {
  const parts = [...printed, { text: stripAnsi(reason), isCut: false }].filter(({ text }) => text.trim() !== '')
  const room = Math.floor(MAX_BYTES / parts.length) - 1
  const texts = parts.map((part) => withoutStacks(fitToSend(part, room)).trimEnd())
  return { content: [textBlock(texts.join('\n'))], isError: true }
}

function failureTextOf(outcome: Outcome, needsResult: boolean, mask: Masker): string | undefined {
  const { failure, signal, code, result, isReady } = outcome
  if (failure) return failure
  if (signal) return `error: The command was killed by ${signal}.`
  if (!isReady) {
    return `error: The program ended with code ${code} before it took the call, so the command did not run. Each call starts it again on the server's line, in the folder ${mask(outcome.folder)}. All that comes before run() must work there once more, such as process.chdir() with a relative path.`
  }
  if (code !== 0) return `${result === undefined ? '' : `${mask(result)}\n`}error: The command ended with code ${code}.`
  return needsResult && result === undefined ? 'error: The command ended without a result.' : undefined
}

const INSTANT = /^(?:[+-]\d\d)?\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\.\d{3}Z$/

/** A result with secrets masked in its texts and keys. It is `undefined` if one is there as a number, which cannot be. */
function maskedResult({ listing }: Tool, result: unknown, { secrets, mask }: Masking): unknown {
  // The agent knows these keys from the schema, which the result still has to fit.
  const declared = new Set<unknown>()
  mapSchemas(listing.outputSchema, (schema) => {
    for (const key of [Object.keys(schema.properties ?? {}), schema.required].flat()) declared.add(key)
    return schema
  })
  const secretTexts = new Set(secrets)
  let hasSecretNumber = false
  function maskValue(value: string | number): unknown {
    // A short secret may be the month of a date.
    if (typeof value === 'string') return INSTANT.test(value) && !secretTexts.has(value) ? value : mask(value)
    hasSecretNumber ||= `${value}`.length >= TELLING_DIGITS && secretTexts.has(`${value}`)
    return value
  }
  const masked = mapData(result, maskValue, (key) => (declared.has(key) ? key : mask(key)))
  return hasSecretNumber ? undefined : masked
}

/** Tells what became of a call. `fitsListing` is the check that a client will make of structured content. */
export function answerOf(
  tool: Tool,
  outcome: Outcome,
  masking: Masking,
  fitsListing: (content: unknown) => boolean,
): Answer {
  const { stdout, stderr, result, hasLingered, errorDocument } = outcome
  const reason = failureTextOf(outcome, !!chosenOf(tool.path).behaviour.output, masking.mask)
  if (reason !== undefined) {
    const answer = failed(reason, [maskPrinted(stdout, masking), maskPrinted(stderr, masking)])
    // Not as structured content, which a client would hold to the schema of the result.
    if (errorDocument) answer.content.push(textBlock(errorDocument))
    return answer
  }
  const notices = hasLingered ? [textBlock(LINGER_NOTICE)] : []
  if (result === undefined) return { content: [textBlock(fitToSend(maskPrinted(stdout, masking))), ...notices] }
  const data = tool.isWrapped ? { result: JSON.parse(result) } : JSON.parse(result)
  const structuredContent = masking.secrets.length > 0 ? maskedResult(tool, data, masking) : data
  if (!structuredContent) return failed('error: The command ran, but its result holds a secret, and is not sent.')
  const text = JSON.stringify(structuredContent)
  if (fitsListing(structuredContent)) return { content: [textBlock(text), ...notices], structuredContent }
  return failed('error: The command ran, but the result above does not fit the schema that was listed.', [
    { text, isCut: false },
  ])
}

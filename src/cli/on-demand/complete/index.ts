// Loaded on demand, as one file of the build.

import { stripAnsi } from '../../help/width.js'
import { splitWords } from '../../parse/scan/words.js'
import { complete, usableOffers } from './candidates.js'
import { readLine } from './line.js'
import type { LineReader } from './line-reader.js'
import { powershellLines, readPowershellRequest } from './powershell.js'
import { type Completion, NOTHING, type Offer, pathOffers } from './values.js'

export { scriptFor } from './scripts.js'

const summaryOf = ({ description }: Offer): string =>
  stripAnsi(description)
    .split('\n')[0]
    .replace(/\p{Cc}/gu, ' ')
    .trim()

// Bash inserts a candidate as it is, so it has to come quoted to suit the quote that is open.
function forBash(text: string, quote: string): string {
  if (quote === "'") return text.replaceAll("'", "'\\''")
  if (quote === '"') {
    // Readline adds no closing quote after what looks like one.
    return text
      .replace(/["\\$`]/g, '\\$&')
      .replaceAll('!', '"\\!"')
      .replace(/"$/, '""')
  }
  return text.replace(/[^\w@%+=:,./\x80-\uffff-]/g, '\\$&')
}

function linesFor(
  shell: string,
  { prefix, offers }: Completion,
  word: string,
  replaced: string,
  quote: string,
): string[] {
  if (shell === 'fish') return offers.map((offer) => `${offer.value}\t${summaryOf(offer)}`)
  if (shell === 'zsh') {
    const field = (text: string): string => text.replace(/[\\:]/g, '\\$&')
    return offers.map((offer) => field(offer.value) + (summaryOf(offer) && `:${field(summaryOf(offer))}`))
  }
  // Bash replaces only the part of the word after its last `=`, `:` or open quote.
  const kept = word.length - (splitWords(quote + replaced).partial ?? '').length
  return offers.map(({ value }) => forBash((prefix + value).slice(Math.max(kept, 0)), quote))
}

function answerText({ paths, prefix }: Completion, lines: readonly string[]): string {
  return `${[`${paths ?? 'none'}\t${prefix}`, ...lines].join('\n')}\n`
}

async function answerUnixShell(shell: string, line: string, replaced: string, reader: LineReader): Promise<string> {
  const { words, partial: word = '', quote, redirects } = readLine(line)
  if (redirects) return 'file\t\n'
  const completion = await complete(await reader.scan(words.slice(1)), word, reader)
  return answerText(completion, linesFor(shell, completion, word, replaced, quote))
}

// PowerShell offers files only if there is no other candidate, and never after `=`, so they are listed here.
async function answerPowershell(request: string, reader: LineReader): Promise<string> {
  const { words, word, replaced } = readPowershellRequest(request)
  const completion = await complete(await reader.scan(words.slice(1)), word, reader)
  const { prefix, paths } = completion
  const typed = word.slice(prefix.length)
  const offers = usableOffers([...completion.offers, ...(paths ? pathOffers(typed, paths) : [])], typed)
  const described = offers.map((offer) => ({ ...offer, description: summaryOf(offer) }))
  const lines = powershellLines(described, prefix, word.slice(0, word.length - replaced.length))
  // Its own completion of files is still wanted for what only it can expand, such as `~` and `$HOME`.
  return answerText({ ...NOTHING, paths: /^[~$]/.test(word) ? paths : undefined }, lines)
}

/**
 * The answer to a script's request. `line` is the command line up to the cursor, and `replaced` the end of it that bash
 * will replace. A failure gives no candidates, since anything printed would spoil the user's prompt.
 */
export async function answer(shell: string, line: string, replaced: string, reader: LineReader): Promise<string> {
  try {
    return await (shell === 'powershell'
      ? answerPowershell(line, reader)
      : answerUnixShell(shell, line, replaced, reader))
  } catch {
    return answerText(NOTHING, [])
  }
}

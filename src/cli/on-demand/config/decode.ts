import type { System } from './system.js'

/** A config file that cannot be used. `at` is an offset into its text, where that helps. */
export class ConfigProblem extends Error {
  constructor(
    message: string,
    readonly at?: { text: string; offset: number },
  ) {
    super(message)
  }
}

// JSON starts with ASCII, so the zero bytes around its first character tell the encoding even without a mark.
function encodingOf([a, b, c, d]: Uint8Array): string {
  if ((a === 0 && b === 0) || (c === 0 && d === 0))
    throw new ConfigProblem('it is not UTF-8 or UTF-16 text; save it as UTF-8')
  if ((a === 0xff && b === 0xfe) || b === 0) return 'utf-16le'
  return (a === 0xfe && b === 0xff) || a === 0 ? 'utf-16be' : 'utf-8'
}

/** A file's text, without its byte-order mark. It never guesses a code page. */
export function decodeText(bytes: Uint8Array, { TextDecoder }: System): string {
  const encoding = encodingOf(bytes)
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes)
  } catch {
    const text = new TextDecoder(encoding).decode(bytes)
    const problem = `it is not valid ${encoding.slice(0, 6).toUpperCase()}; save it as UTF-8`
    throw new ConfigProblem(problem, { text, offset: text.indexOf('\ufffd') })
  }
}

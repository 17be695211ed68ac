import type { Profile } from '../../jstc/internal.js'
import type { Path } from '../model/command.js'
import type { Scan } from '../parse/scan.js'
import type { concludeValues, resolve } from '../resolve/resolve.js'
import type { Value } from '../values/value.js'

/** The parser's part in completion. It is passed in, so that this folder's built file imports nothing. */
export interface Parser {
  scan(words: string[]): Promise<Scan>
  resolve: typeof resolve
  concludeValues: typeof concludeValues
  /** What the `type` of an option or argument on `path` takes, if it has one. */
  profileAt(path: Path, value: Value): Profile | undefined
}

/** What a `complete` function is told of the line before the cursor. */
export interface TypedSoFar {
  arguments: unknown[]
  options: Record<string, unknown>
  command: object
}

// A value that failed its conversion is left as a symbol.
const hasFailed = (result: unknown): boolean => [result].flat().some((item) => typeof item === 'symbol')

/** The values that the line itself gives, converted. Invalid ones are left out, and so are variables and defaults. */
export async function typedSoFar(scanned: Scan, parser: Parser): Promise<TypedSoFar> {
  const resolution = parser.resolve(scanned, { env: {} })
  for (const { done } of resolution.pending) await done
  const slots = resolution.slots.filter(({ given }) => given)
  for (const slot of slots) if (hasFailed(slot.result)) slot.result = undefined
  const values = parser.concludeValues({ ...resolution, slots })
  const command = scanned.path[scanned.path.length - 1].facade
  return { arguments: values.arguments, options: { ...values.globals, ...values.options }, command }
}

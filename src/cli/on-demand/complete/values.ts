import { readdirSync, statSync } from 'node:fs'
import { sep } from 'node:path'
import type { Profile } from '../../../jstc/for-cli/internal.js'
import { type Param, tupleSizeOf } from '../../model/params/param.js'
import type { Candidate } from '../../model/params/settings.js'
import type { Scan } from '../../parse/scan/scan.js'
import { type LineReader, typedSoFar } from './line-reader.js'

/** One way to finish a word. */
export interface Offer {
  value: string
  description: string
}

/** What may stand at the cursor. */
export interface Completion {
  /** The start of the word that is not part of the candidates: `--format=`. */
  prefix: string
  /** What the shell should add from the file system. */
  paths: 'file' | 'directory' | undefined
  offers: Offer[]
}

export const NOTHING: Completion = { prefix: '', paths: undefined, offers: [] }

export const offersOf = (values: readonly unknown[], description = ''): Offer[] =>
  values.map((value) => ({ value: `${value}`, description }))

const offerOf = (candidate: Candidate): Offer =>
  typeof candidate === 'object'
    ? { value: `${candidate.value}`, description: candidate.description ?? '' }
    : { value: `${candidate}`, description: '' }

function namedValues({ domains, literals }: Pick<Profile, 'domains' | 'literals'>): unknown[] {
  const isBoolean = domains.has('boolean') && !literals.some((literal) => typeof literal === 'boolean')
  return isBoolean ? [...literals, true, false] : literals
}

/** The candidates for a word of an option or argument. `index` is its position in a tuple. */
export async function completeValue(
  scanned: Scan,
  param: Param,
  word: string,
  index: number,
  reader: LineReader,
): Promise<Completion> {
  const { choices, secret, path, complete = path && !choices ? 'file' : undefined } = param
  if (typeof complete === 'function') {
    const candidates = await complete(word, await typedSoFar(scanned, reader))
    return { ...NOTHING, offers: Array.from(candidates, offerOf) }
  }
  const profile = reader.profileAt(scanned.path, param)
  const isTuple = tupleSizeOf(param) !== undefined
  const record = param.repeat && !isTuple ? profile?.record : undefined
  // Of `key=value`, only the value is known.
  const prefix = record ? word.slice(0, word.indexOf('=') + 1) : ''
  if (record && !prefix) return NOTHING
  if (complete) return { prefix, paths: complete, offers: [] }
  if (secret) return NOTHING
  if (choices) return { ...NOTHING, prefix, offers: offersOf(choices) }
  // As a shell does for a program that it knows nothing of.
  if (!profile) return { ...NOTHING, paths: 'file' }
  const fits = (named: unknown): boolean =>
    record ? record.fitsAt(prefix.slice(0, -1), named) : !isTuple || !profile.list || profile.fitsAt(index, named)
  return { ...NOTHING, prefix, offers: offersOf(namedValues(record ?? profile).filter(fits)) }
}

/** What `read` gives, or `undefined` if the file system refuses. */
function unlessRefused<Result>(read: () => Result): Result | undefined {
  try {
    return read()
  } catch {
    return undefined
  }
}

/** The paths that start with `typed`, for a place where the shell cannot tell that a path starts. */
export function pathOffers(typed: string, kind: NonNullable<Completion['paths']>): Offer[] {
  const folder = typed.slice(0, Math.max(typed.lastIndexOf('/'), typed.lastIndexOf(sep)) + 1)
  const start = typed.slice(folder.length)
  const names = unlessRefused(() => readdirSync(folder || '.')) ?? []
  return names
    .filter((name) => name.startsWith(start) && (start !== '' || name[0] !== '.'))
    .flatMap((name) => {
      const path = folder + name
      if (unlessRefused(() => statSync(path).isDirectory()))
        return { value: path + (folder.at(-1) ?? '/'), description: '' }
      return kind === 'file' ? { value: path, description: '' } : []
    })
}

import { readdirSync, statSync } from 'node:fs'
import type { Completion, Offer } from './values.js'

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
  const folder = typed.slice(0, typed.lastIndexOf('/') + 1)
  const start = typed.slice(folder.length)
  const names = unlessRefused(() => readdirSync(folder || '.')) ?? []
  return names
    .filter((name) => name.startsWith(start) && (start !== '' || name[0] !== '.'))
    .flatMap((name) => {
      const path = folder + name
      if (unlessRefused(() => statSync(path).isDirectory())) return { value: `${path}/`, description: '' }
      return kind === 'file' ? { value: path, description: '' } : []
    })
}

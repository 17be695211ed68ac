import { basename } from 'node:path'
import { quote } from '../../../common/quote.js'
import { isSection } from './data.js'
import { ConfigProblem, decodeText } from './decode.js'
import { readJson } from './json.js'
import type { FileMatch } from './match.js'
import type { ConfigSettings } from './settings.js'
import type { System } from './system.js'

const MAX_BYTES = 10 * 1024 * 1024

/** The settings in one file. */
export interface Content {
  data: Record<string, unknown>
  /** Whether the built-in reader made the data, which may then hold numerals. */
  isJson: boolean
  /** What stands before the data's keys, where it is only a part of the file. */
  above: string
}

// Counts as it reads, since a pipe or a device has no size to ask for.
async function readLimited(path: string, { fs }: System): Promise<Uint8Array> {
  const file = await fs.promises.open(path)
  const chunks: Uint8Array[] = []
  try {
    for (let total = 0; total <= MAX_BYTES; ) {
      const { buffer, bytesRead } = await file.read(Buffer.allocUnsafe(1 << 16))
      if (bytesRead === 0) return Buffer.concat(chunks)
      chunks.push(Buffer.from(buffer.subarray(0, bytesRead)))
      total += bytesRead
    }
    throw new ConfigProblem('it is larger than 10 MB')
  } finally {
    await file.close()
  }
}

/** A file as it was read. */
export interface CachedFile {
  text: string
  /** Whether it is a pipe or a device, which cannot be read again. */
  isPipe: boolean
  /** Set once it has been used. It is `null` for a `package.json` without the program's key. */
  match?: FileMatch | null
}

/** Files by absolute path, so that each is read and matched once however many commands ask for it. */
export type FileCache = Map<string, CachedFile>

/**
 * Node 20's `realpathSync` follows no link while the last thing that was looked at is a pipe. The next import of a linked
 * package, as pnpm installs them, would then fail.
 */
function forgetLastStat({ fs }: System): void {
  try {
    fs.statSync('/')
  } catch {
    // Permissions may forbid the look, which is no reason to refuse the file.
  }
}

export async function readFile(path: string, system: System): Promise<CachedFile> {
  const stats = system.fs.statSync(path)
  if (!stats.isFile()) forgetLastStat(system)
  // Reading at once is quicker, but a pipe may wait for this very process. Files under /proc claim to be empty.
  const isOrdinary = stats.isFile() && stats.size > 0 && stats.size <= MAX_BYTES
  const bytes = isOrdinary ? system.fs.readFileSync(path) : await readLimited(path, system)
  return { text: decodeText(bytes, system), isPipe: !stats.isFile() }
}

/** Whether only one key of this file is the program's. */
export const isManifest = (path: string, { packageKey }: ConfigSettings): boolean =>
  packageKey !== undefined && basename(path) === 'package.json'

function contentOfManifest(text: string, key: string): Content | undefined {
  const manifest = readJson(text, key)
  const data = isSection(manifest) && Object.hasOwn(manifest, key) ? manifest[key] : null
  if (data === null) return undefined
  if (!isSection(data)) throw new ConfigProblem(`its key ${quote(key)} must hold an object of settings`)
  return { data, isJson: true, above: `${key}.` }
}

/** What a file's text holds; `undefined` for a `package.json` without the program's key. */
export async function contentOf(path: string, text: string, settings: ConfigSettings): Promise<Content | undefined> {
  if (isManifest(path, settings)) return contentOfManifest(text, settings.packageKey as string)
  const { load } = settings
  const loaded = await load?.(path, text)
  const data = (loaded === undefined ? readJson(text) : loaded) ?? {}
  if (!isSection(data)) throw new ConfigProblem('it must hold an object of settings')
  return { data, isJson: loaded === undefined, above: '' }
}

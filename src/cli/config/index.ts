// Loaded on demand, as one file of the build.
import { open } from 'node:fs/promises'
import { homedir } from 'node:os'
import { resolve } from 'node:path'
import { escapeControls } from '../../common/quote.js'
import type { Environment } from '../host/process.js'
import type { UsageIssue } from '../parse/issues.js'
import type { Scan } from '../parse/scan.js'
import type { ConfigEntry } from '../resolve/resolve.js'
import { type Option, readEnv, type Value } from '../values/value.js'
import { isSection } from './data.js'
import { ConfigProblem, decodeText } from './decode.js'
import { readJson } from './json.js'
import { matchConfig } from './match.js'
import type { ConfigSettings } from './settings.js'

const MAX_BYTES = 10 * 1024 * 1024
const REASONS: Record<string, string> = {
  ENOENT: 'there is no such file',
  EISDIR: 'it is a folder',
  EACCES: 'permission to read it is denied',
}

/** What a config file gives a command line. With any issue, there are no values. */
export interface ConfigReading {
  values: Map<Value, ConfigEntry> | undefined
  issues: UsageIssue[]
  warnings: string[]
}

// Counts as it reads, since a pipe or a device has no size to ask for.
async function readLimited(path: string): Promise<Uint8Array> {
  const file = await open(path)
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

function issueFor(file: string, error: unknown): UsageIssue {
  const { message = String(error), code = '' } = Object(error) as Partial<NodeJS.ErrnoException>
  const lines =
    error instanceof ConfigProblem && error.at ? error.at.text.slice(0, error.at.offset).split(/\r\n?|\n/) : undefined
  const source = lines ? `${file}:${lines.length}:${lines[lines.length - 1].length + 1}` : file
  // Other parsers go on to show the lines around the fault, which may hold secrets.
  const reason = escapeControls(Object.hasOwn(REASONS, code) ? REASONS[code] : message.split('\n')[0]).replace(
    /[.:]$/,
    '',
  )
  return { code: 'invalid_config', message: `Cannot use the config file ${source}: ${reason}.`, source }
}

/** Reads the file that `option` names on this command line or in the environment, or else the first default that exists. */
export async function readConfig(
  scanned: Scan,
  option: Option | undefined,
  { files = [], load }: ConfigSettings,
  env: Environment,
  cwd = '',
): Promise<ConfigReading> {
  const given = option && scanned.given.get(option)
  const named = Array.isArray(given) ? given.at(-1) : option && readEnv(option, env)
  const defaults = [Array.isArray(given) ? option?.preset : undefined, option?.defaultValue, ...files].filter(
    (path) => typeof path === 'string',
  )
  // `--no-config` asks for none.
  for (const path of named !== undefined ? [named] : given === false ? [] : defaults) {
    const file = escapeControls(path)
    const absolute = resolve(
      cwd,
      path.replace(/^~(?=[/\\])/, () => env.HOME ?? homedir()),
    )
    let isOpen = false
    try {
      const text = decodeText(await readLimited(absolute))
      isOpen = true
      const loaded = await load?.(absolute, text)
      const data = (loaded === undefined ? readJson(text) : loaded) ?? {}
      if (!isSection(data)) throw new ConfigProblem('it must hold an object of settings')
      return { ...matchConfig(data, scanned.path, file, loaded === undefined), issues: [] }
    } catch (error) {
      const { code } = Object(error) as NodeJS.ErrnoException
      if (named === undefined && !isOpen && (code === 'ENOENT' || code === 'ENOTDIR')) continue
      return { values: undefined, issues: [issueFor(file, error)], warnings: [] }
    }
  }
  return { values: undefined, issues: [], warnings: [] }
}

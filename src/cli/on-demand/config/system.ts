import type * as fs from 'node:fs'
import { realProcess } from '../../host/process.js'

/** What finding and reading files takes from Node. */
export interface System {
  fs: typeof fs
  homedir(): string
  TextDecoder: typeof TextDecoder
}

/** An import of one of Node's modules takes about as long as reading a file, so it is left to Node before 20.16. */
export async function loadSystem(): Promise<System> {
  const process = realProcess() as NodeJS.Process
  // Jest's jsdom has no global one.
  const TextDecoder = globalThis.TextDecoder ?? (await import('node:util')).TextDecoder
  if (!process.getBuiltinModule) {
    return { fs: await import('node:fs'), homedir: (await import('node:os')).homedir, TextDecoder }
  }
  const homedir = (): string => process.getBuiltinModule('node:os').homedir()
  return { fs: process.getBuiltinModule('node:fs'), homedir, TextDecoder }
}

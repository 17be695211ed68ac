import { mkdtempSync, realpathSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'

/** Makes the folder in which `folderWith` works, and removes it after the last test. Nothing is installed in it. */
export default function setup({ provide }) {
  const consumer = realpathSync(mkdtempSync(join(tmpdir(), 'x-lib-')))
  provide('consumer', consumer)
  return () => rmSync(consumer, { recursive: true, force: true })
}

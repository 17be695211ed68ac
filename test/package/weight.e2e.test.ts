import { statSync } from 'node:fs'
import { fileURLToPath } from 'node:url'
import { expect, it } from 'vitest'
import { gzippedSize } from '../../bench/size.mjs'
import { exec, folderWith } from '../support/consumer.js'

// Every program scans these bytes at its start. What is new loads on demand, or makes room for itself.

const HOOKS = `import { writeSync } from 'node:fs'
  export const load = (url, context, next) => (writeSync(1, url + '\\n'), next(url, context))`

/** The files that Node opens for an import. */
function filesOpenedBy(specifier) {
  const cwd = folderWith({
    'hooks.js': HOOKS,
    'main.js': `import { register } from 'node:module'
      register('./hooks.js', import.meta.url)
      await import('${specifier}')`,
  })
  const urls = exec(process.execPath, ['main.js'], { cwd }).stdout.trim().split('\n')
  return urls.map((url) => fileURLToPath(url))
}

it.each([
  ['@x/lib/cli', 225],
  ['@x/lib/jstc', 149],
])('importing %s loads at most %i kB', (specifier, cap) => {
  const files = filesOpenedBy(specifier)
  expect(files).toHaveLength(2)
  expect(files.reduce((sum, file) => sum + statSync(file).size, 0) / 1000).toBeLessThanOrEqual(cap)
})

it('starts a bundle of Command and run with under 67 kB, gzipped', async () => {
  expect(await gzippedSize("export { Command, run } from '@x/lib/cli'", folderWith())).toBeLessThan(67)
})

import { execFileSync } from 'node:child_process'
import { mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'

/** Builds and packs the package, and installs the tarball outside the checkout, once for all tests. */
export default function setup({ provide }) {
  const consumer = mkdtempSync(join(tmpdir(), 'x-lib-'))
  execFileSync('npm', ['pack', '--pack-destination', consumer], { stdio: 'pipe' })
  const tarball = join(consumer, readdirSync(consumer)[0])
  writeFileSync(join(consumer, 'package.json'), '{ "private": true, "type": "module" }')
  execFileSync('npm', ['install', '--offline', '--no-audit', tarball], { cwd: consumer, stdio: 'pipe' })
  provide('consumer', consumer)
  provide('tarball', tarball)
  return () => rmSync(consumer, { recursive: true, force: true })
}

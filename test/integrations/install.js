// Puts the packed package beside the other tools: the tarball that is named, or else a new one.
import { execSync } from 'node:child_process'
import { cpSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join, resolve } from 'node:path'
import { fileURLToPath } from 'node:url'

const here = (path) => fileURLToPath(new URL(path, import.meta.url))
const scratch = mkdtempSync(join(tmpdir(), 'x-lib-'))
const npm = (line, cwd) => execSync(`npm ${line}`, { cwd, stdio: 'pipe' })

function pack() {
  npm(`pack --pack-destination "${scratch}"`, here('../..'))
  return join(scratch, readdirSync(scratch)[0])
}

try {
  const tarball = process.argv[2] ? resolve(process.argv[2]) : pack()
  // Installed here directly, it would make npm look at every other package again.
  writeFileSync(join(scratch, 'package.json'), '{ "private": true }')
  npm(`install --offline --no-audit --prefix . "${tarball}"`, scratch)
  rmSync(here('node_modules/@x'), { recursive: true, force: true })
  cpSync(join(scratch, 'node_modules/@x'), here('node_modules/@x'), { recursive: true })
} finally {
  rmSync(scratch, { recursive: true, force: true })
}

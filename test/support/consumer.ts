import { spawnSync } from 'node:child_process'
import { mkdirSync, mkdtempSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { expect, inject, it } from 'vitest'

export const checkout = fileURLToPath(new URL('../..', import.meta.url))

/** A new folder that holds `files`. In a `*.e2e.test.ts`, it is in the project where the packed package is installed. */
export function folderWith(files = {}) {
  const folder = mkdtempSync(join(inject('consumer'), 'case-'))
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true })
    writeFileSync(join(folder, name), content, { mode: 0o755 })
  }
  return folder
}

/** An environment that says nothing of colour or debugging. */
export const plainEnv = { PATH: process.env.PATH, LANG: 'C.UTF-8' }

const isQuick = () => !expect.getState().testPath.endsWith('.e2e.test.ts')

export function exec(program, args, { env = {}, ...options } = {}) {
  const { status, stdout, stderr, error } = spawnSync(program, args, {
    encoding: 'utf8',
    maxBuffer: 1 << 26,
    timeout: isQuick() ? 50_000 : 600_000,
    env: { ...plainEnv, ...env },
    ...options,
  })
  if (error) throw error
  return { status, stdout, stderr }
}

/** Runs an ES module against the installed package. */
export const runScript = (source, { flags = [], args = [], ...options } = {}) =>
  exec(process.execPath, [...flags, 'main.js', ...args], { cwd: folderWith({ 'main.js': source }), ...options })

/** `it`, for a test that needs these programs. Without them it is skipped, except in CI, where it fails. */
export const itWith = (...programs) =>
  it.skipIf(
    !process.env.CI && programs.some((program) => spawnSync('sh', ['-c', `command -v ${program}`]).status !== 0),
  )

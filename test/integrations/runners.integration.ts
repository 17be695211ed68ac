import { spawnSync } from 'node:child_process'
import { mkdtempSync, readFileSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { describe, expect, it, onTestFinished } from 'vitest'

// Starts each real runner on `runners/cases.cjs`. Both write the same kind of report.

const here = (path) => fileURLToPath(new URL(path, import.meta.url))
const JEST_ENVIRONMENTS = { node: 'node', jsdom: 'jsdom', 'happy-dom': '@happy-dom/jest-environment' }

const LINES = {
  Jest: (environment) => [
    here('node_modules/jest/bin/jest.js'),
    ...['--config', 'jest.config.json', '--env', JEST_ENVIRONMENTS[environment], '--runInBand', '--json'],
  ],
  vitest: (environment) => [
    here('node_modules/vitest/vitest.mjs'),
    'run',
    '--environment',
    environment,
    '--reporter=json',
  ],
}

describe.each(Object.keys(LINES))('%s', (runner) => {
  describe.each(Object.keys(JEST_ENVIRONMENTS))('under %s', (environment) => {
    it.each(['real', 'faked before the import', 'faked after the import'])('passes with timers %s', (TIMERS) => {
      const folder = mkdtempSync(join(tmpdir(), 'x-lib-'))
      onTestFinished(() => rmSync(folder, { recursive: true }))
      const report = join(folder, 'report.json')
      const { status, stderr } = spawnSync(process.execPath, [...LINES[runner](environment), '--outputFile', report], {
        cwd: here('runners'),
        env: { PATH: process.env.PATH, NO_COLOR: '1', TIMERS },
        encoding: 'utf8',
        timeout: 500_000,
      })
      const [{ assertionResults, message }] = JSON.parse(readFileSync(report, 'utf8')).testResults
      const failures = assertionResults
        .filter((result) => result.status !== 'passed')
        .map(({ title, failureMessages }) => `${title}: ${failureMessages[0].split('\n').slice(0, 20).join('\n')}`)
      expect(failures.join('\n\n')).toBe('')
      expect(assertionResults.length, message).toBeGreaterThanOrEqual(14)
      expect(status, stderr).toBe(0)
    })
  })
})

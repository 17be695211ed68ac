import { fileURLToPath } from 'node:url'
import { defineConfig } from 'vitest/config'

const source = (name: string): string => fileURLToPath(new URL(`../../src/${name}/index.ts`, import.meta.url))

// The tests import the packed package that `install.js` put here. With `--mode source`, those that run in this process
// import the source instead, which needs no build.
export default defineConfig(({ mode }) => ({
  resolve: { alias: mode === 'source' ? { '@x/lib/jstc': source('jstc'), '@x/lib/cli': source('cli') } : {} },
  test: {
    // Not `*.test.ts`, so that the project's own runs, which lack these packages, pass over them.
    include: ['*.integration.{ts,tsx}'],
    testTimeout: 600_000,
    hookTimeout: 600_000,
  },
}))

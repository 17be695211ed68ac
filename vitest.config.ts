import { availableParallelism } from 'node:os'
import { fileURLToPath } from 'node:url'
import { defineConfig } from 'vitest/config'

const source = (name: string): string => fileURLToPath(new URL(`src/${name}/index.ts`, import.meta.url))

// `--mode fuzz` is the long run of the property tests. `--mode source` skips packing, for tests that import the source.
export default defineConfig(({ mode }) => ({
  resolve: { alias: { '@x/lib/jstc': source('jstc'), '@x/lib/cli': source('cli') } },
  test: {
    include: ['test/**/*.test.ts'],
    // Many tests mostly wait for a process or a terminal, so even two cores keep three workers busy.
    maxWorkers: Math.max(3, availableParallelism() - 1),
    globalSetup: mode === 'fuzz' || mode === 'source' ? [] : ['test/support/install.ts'],
    env: mode === 'fuzz' ? { FUZZ_FACTOR: process.env.FUZZ_FACTOR ?? '200' } : {},
    // Generous, since a busy machine is many times slower, and only a test that hangs waits so long.
    testTimeout: mode === 'fuzz' ? 3_600_000 : 900_000,
    hookTimeout: 900_000,
    teardownTimeout: 120_000,
    typecheck: {
      enabled: mode !== 'fuzz' && mode !== 'source',
      include: ['test/**/*.test-d.ts'],
      tsconfig: 'test/tsconfig.json',
    },
    coverage: { include: ['src/**'], reporter: ['text'] },
  },
}))

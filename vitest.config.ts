import { readdirSync, readFileSync } from 'node:fs'
import { availableParallelism } from 'node:os'
import { fileURLToPath } from 'node:url'
import { defineConfig } from 'vitest/config'

const aliases = (pathOf: (name: string) => string): Record<string, string> =>
  Object.fromEntries(
    ['jstc', 'cli'].map((name) => [`@x/lib/${name}`, fileURLToPath(new URL(pathOf(name), import.meta.url))]),
  )

/** The quick tests that import only what users can, and so can run on the minified files too. */
const publicTests = (): string[] =>
  ['test/cli', 'test/jstc', 'test/peers']
    .flatMap((folder) =>
      readdirSync(folder, { recursive: true }).map((name) => `${folder}/${name}`.replaceAll('\\', '/')),
    )
    .filter((file) => /(?<!\.e2e)\.test\.ts$/.test(file) && !readFileSync(file, 'utf8').includes('../src/'))

/** How long the property tests run in each mode, as a multiple of the length that they state. */
const FUZZ_FACTORS: Record<string, number> = { all: 1, fuzz: 200 }

/** These expect POSIX paths, owners and symbolic links. Windows has none of them. */
const POSIX_ONLY = process.platform === 'win32' ? ['**/config/discovery.test.ts', '**/resolve/paths.test.ts'] : []

const MINUTE = 60_000

// A file's name says which project runs it. `npm test` runs all but `e2e`.
export default defineConfig(({ mode }) => {
  const factor = Number(process.env.FUZZ_FACTOR ?? FUZZ_FACTORS[mode] ?? 0.1)
  // The long runs are generous, since a busy machine is many times slower, and only a test that hangs waits so long.
  const timeout = factor < 1 ? MINUTE : (factor > 1 ? 60 : 15) * MINUTE
  const inProcess = { globalSetup: 'test/support/scratch.ts', testTimeout: timeout, hookTimeout: timeout }
  const common = {
    env: { FUZZ_FACTOR: String(factor) },
    reporters: './test/support/reporter.ts',
    unstubEnvs: true,
    unstubGlobals: true,
  }
  if (mode === 'built') {
    return {
      resolve: { alias: aliases((name) => `dist/${name}.js`) },
      test: {
        ...common,
        ...inProcess,
        include: publicTests(),
        isolate: false,
        server: { deps: { external: [/\/dist\//] } },
      },
    }
  }
  return {
    resolve: { alias: aliases((name) => `src/${name}/index.ts`) },
    test: {
      ...common,
      // Many of the slow tests wait for a process or a terminal, so even two cores keep three workers busy.
      // Each worker of the quick ones loads the whole source, so more of them gain little.
      maxWorkers: mode in FUZZ_FACTORS ? Math.max(3, availableParallelism() - 1) : 2,
      setupFiles: 'test/support/setup.ts',
      teardownTimeout: 2 * MINUTE,
      coverage: { include: ['src/**'], reporter: ['text'] },
      projects: [
        {
          extends: true,
          test: {
            ...inProcess,
            name: 'quick',
            include: ['test/**/*.test.ts'],
            exclude: ['**/*.{e2e,mocked}.test.ts', 'test/integrations', '**/node_modules', ...POSIX_ONLY],
            isolate: false,
            // A larger young generation saves a tenth of the time.
            execArgv: ['--min-semi-space-size=32', '--max-semi-space-size=64'],
          },
        },
        // A mocked module would stay mocked for the files that share its worker.
        { extends: true, test: { ...inProcess, name: 'mocked', include: ['test/**/*.mocked.test.ts'] } },
        {
          extends: true,
          test: {
            name: 'types',
            typecheck: {
              enabled: true,
              only: true,
              include: ['test/**/*.test-d.ts'],
              exclude: ['test/integrations', '**/node_modules'],
              tsconfig: 'test/tsconfig.json',
            },
          },
        },
        {
          extends: true,
          test: {
            name: 'e2e',
            include: ['test/**/*.e2e.test.ts'],
            exclude: ['test/integrations', '**/node_modules'],
            globalSetup: 'test/support/install.ts',
            testTimeout: 15 * MINUTE,
            hookTimeout: 15 * MINUTE,
          },
        },
      ],
    },
  }
})

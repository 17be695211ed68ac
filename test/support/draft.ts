import { copyFileSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { build } from 'esbuild'

const checkout = fileURLToPath(new URL('../..', import.meta.url))

const ENTRIES = { jstc: 'src/jstc/index.ts', cli: 'src/cli/index.ts', mcp: 'src/cli/on-demand/mcp/index.ts' }

/**
 * Installs a draft of the package in a project, in a fraction of a second. It behaves as the real one, but is not
 * minified, is divided into other files, and has no declarations.
 */
export async function installDraft(project, formats = ['esm', 'cjs']) {
  const installed = join(project, 'node_modules/@x/lib')
  const builds = formats.map((format) =>
    build({
      absWorkingDir: checkout,
      entryPoints: ENTRIES,
      outdir: join(installed, 'dist'),
      outExtension: { '.js': format === 'esm' ? '.js' : '.cjs' },
      bundle: true,
      splitting: format === 'esm',
      keepNames: true,
      format,
      platform: 'node',
      target: 'node20',
      packages: 'external',
      logLevel: 'error',
    }),
  )
  await Promise.all(builds)
  copyFileSync(join(checkout, 'package.json'), join(installed, 'package.json'))
}

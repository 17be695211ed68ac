// Bundles the tool as one CommonJS file. The script that bin.cjs makes of it has no `import()`, so each becomes a `require`.
import { build } from 'esbuild'

await build({
  entryPoints: ['main.js'],
  outfile: 'dist/main.cjs',
  bundle: true,
  minify: true,
  platform: 'node',
  supported: { 'dynamic-import': false },
})

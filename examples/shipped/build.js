// For Node, esbuild writes CommonJS, which starts sooner than an ES module.
import { build } from 'esbuild'

await build({ entryPoints: ['main.js'], outfile: 'dist/main.cjs', bundle: true, minify: true, platform: 'node' })

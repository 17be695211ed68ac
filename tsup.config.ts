import { defineConfig } from 'tsup'

// Only the declarations. `scripts/build.mjs` runs this, and builds the code.
export default defineConfig({
  entry: { jstc: 'src/jstc/index.ts', cli: 'src/cli/index.ts' },
  format: ['esm', 'cjs'],
  dts: { only: true },
  silent: true,
})

import { defineConfig } from 'tsup'

// Only the declarations. `scripts/build.mjs` runs this, and builds the code.
export default defineConfig({
  entry: ['scripts/api.ts'],
  format: ['esm', 'cjs'],
  dts: { only: true },
  silent: true,
})

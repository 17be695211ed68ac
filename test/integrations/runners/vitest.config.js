export default { test: { root: import.meta.dirname, include: ['vitest.js'], testTimeout: 60_000 } }

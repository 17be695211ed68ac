import fc from 'fast-check'

const factor = Number(process.env.FUZZ_FACTOR ?? 1)
const seed = Number(process.env.FUZZ_SEED ?? 1)

/** Checks a property with a fixed seed. `npm run fuzz` multiplies `runs`. */
export const holds = (runs, property) => fc.assert(property, { seed, numRuns: runs * factor })

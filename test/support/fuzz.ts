import fc from 'fast-check'

const factor = Number(process.env.FUZZ_FACTOR ?? 1)
const seed = Number(process.env.FUZZ_SEED ?? 1)

/** Checks a property with a fixed seed. `npm test` makes a tenth of `runs`, and `npm run fuzz` many times as many. */
export const holds = (runs, property) => fc.assert(property, { seed, numRuns: Math.ceil(runs * factor) })

/** The least number of telling cases that a property must meet, for one that meets `count` at its full length. */
export const scaled = (count) => Math.floor(count * Math.min(factor, 1))

/** As `holds`, for a cheap property that needs all of its runs, such as those that make a parser hot. */
export const holdsInFull = (runs, property) => holds(runs / Math.min(factor, 1), property)

/** Whether this is the short run of `npm test`. */
export const isShortRun = factor < 1

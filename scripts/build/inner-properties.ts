// The build shortens the names of the properties in inner-properties.txt, which only the package's own code sees. That
// takes a twentieth off what an import loads. The list is kept by hand, with the names that save most first.
//
// A name may go on it if no user, runtime, file or generated code ever meets a property of that name.
// test/package/inner-properties.e2e.test.ts looks for such uses, and `npm run test:built` runs the tests on the result.
// A change to the list changes the objects that two installed copies share, so it needs a new `SYMBOL_PREFIX` once released.
import { readFileSync } from 'node:fs'

export const INNER_PROPERTIES = readFileSync('scripts/build/inner-properties.txt', 'utf8').trim().split(/\s+/)

// The most frequent letters come first, since those compress best.
const LETTERS = [...'etnrsoiacludfhpmgybvwxkjqz']
const TAKEN = 'n r t as at by do fd fn fs id if in io is no of ok on or os to up'.split(' ')

/** The short name of each, in the same order. None is one of `TAKEN`, which the source has as properties, or well may. */
export const SHORT_PROPERTIES = [
  ...LETTERS,
  ...LETTERS.map((letter) => letter.toUpperCase()),
  ...LETTERS.flatMap((second) => LETTERS.map((first) => first + second)),
]
  .filter((name) => !TAKEN.includes(name))
  .slice(0, INNER_PROPERTIES.length)

/** The settings with which esbuild gives each of them the same short name in every file. */
export const MANGLING = {
  mangleProps: new RegExp(`^(?:${INNER_PROPERTIES.join('|')})$`),
  mangleCache: Object.fromEntries(INNER_PROPERTIES.map((name, at) => [name, SHORT_PROPERTIES[at]])),
}

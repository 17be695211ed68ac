import { JSTypeChecker, parserOf } from '@x/lib/jstc'
import { isShortRun } from './fuzz.js'

export const LEVELS = ['none', 'boundary', 'sandbox', 'hardened']
export const GUARDED_LEVELS = LEVELS.slice(1)

/** Uses a type until its generated check and reporter, where allowed, have taken over. */
export function heat(type) {
  for (let round = 0; round < 300; round++) type.validate(round % 2 ? Symbol.iterator : undefined)
  for (let round = 0; round < 300; round++) type.validate(Symbol.iterator)
  return type
}

/** Uses a parser until its generated code, where allowed, has taken over. */
export function heatParser(parser) {
  for (let round = 0; round < 260; round++) parser.tryParse(Symbol.iterator)
  return parser
}

/** The source of each function that is compiled while `action` runs. */
export function compiledBy(action) {
  const sources = []
  const original = Function
  globalThis.Function = new Proxy(original, {
    construct(target, args) {
      const compiled = new target(...args)
      sources.push(args.at(-1))
      return compiled
    },
  })
  try {
    action()
  } finally {
    globalThis.Function = original
  }
  return sources
}

/** Every level, and for those that generate code also a variant that makes each type hot. */
export const everyVariantOf = (levels) =>
  levels.flatMap((level) =>
    (level === 'none' || level === 'boundary' ? [false, true] : [false]).map((hot) => ({
      label: hot ? `${level}, hot` : level,
      level,
      typeOf(definition, prepare = () => {}, options = {}) {
        const checker = new JSTypeChecker(level, options)
        prepare(checker)
        const type = checker.type(definition)
        return hot ? heat(type) : type
      },
      parserFor(definition, options = {}, prepare = () => {}, checkerOptions = {}) {
        const checker = new JSTypeChecker(level, checkerOptions)
        prepare(checker)
        const parser = parserOf(definition, { checker, ...options })
        return hot ? heatParser(parser) : parser
      },
    })),
  )

/** For most tables, these three run distinct code: the closures, the generated code, and the strict reading. */
const DISTINCT = ['boundary', 'boundary, hot', 'hardened']

/** The variants for a table whose results do not depend on the level. The short run has only the distinct ones. */
export function variantsOf(levels) {
  const variants = everyVariantOf(levels)
  return isShortRun && variants.length > DISTINCT.length
    ? variants.filter(({ label }) => DISTINCT.includes(label))
    : variants
}

/** The variants for coercing parsers, which are never compiled. */
export const coldVariantsOf = (levels) => variantsOf(levels).filter(({ label }) => !label.endsWith('hot'))

/** The error that `action` throws. */
export function thrownBy(action) {
  try {
    action()
  } catch (error) {
    return error
  }
  throw new Error('Nothing was thrown.')
}

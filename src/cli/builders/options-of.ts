import { type Base, type Part, type Profile, partOf, profileOf } from '../../jstc/internal.js'
import { naming } from '../errors/misuse.js'
import { takesWords } from '../values/coherence.js'
import { kebabCase, type Leaf, type Shape } from '../values/value.js'
import { Builder } from './builder.js'
import { type Branch, branchesOf, fixedDefaultOf, leavesOf, ParsingShape } from './shape.js'
import type { BuildersFor } from './shape-types.js'
import { type Spec, spellingOf } from './spec.js'

const MAX_TUPLE = 10

const takesOnly = ({ domains }: Profile, wanted: 'boolean' | 'number'): boolean =>
  domains.has(wanted) && [...domains].every((domain) => domain === wanted || domain === 'undefined')

/** The one length that a list can have, if it is a tuple. */
function tupleSizeOf({ fitsLength }: Profile): number | undefined {
  const sizes = Array.from({ length: MAX_TUPLE + 2 }, (_, size) => size).filter(fitsLength)
  return sizes.length === 1 && sizes[0] > 1 && sizes[0] <= MAX_TUPLE ? sizes[0] : undefined
}

/** How a leaf is written on a command line. */
function syntaxFor({ type }: Part): Pick<Spec, 'kind' | 'valueName' | 'valueNames' | 'settings'> {
  const profile = profileOf(type)
  const { list, record, onlyLiterals, literals } = profile
  if (!takesWords(record ?? profile)) return { kind: 'string', valueName: 'json', settings: {} }
  if (record) return { kind: 'string', valueName: 'pair', settings: { repeat: true } }
  if (!list && takesOnly(profile, 'boolean')) return { kind: 'boolean', settings: {} }
  const isNumber = takesOnly(profile, 'number')
  const valueName = /^\w+$/.test(`${type}`) ? `${type}` : isNumber ? 'number' : 'value'
  const size = list ? tupleSizeOf(profile) : undefined
  if (size) return { kind: 'string', valueNames: Array(size).fill(valueName), settings: {} }
  const settings = { ...(list && { repeat: true }), ...(onlyLiterals && { choices: [...new Set(literals)] }) }
  return { kind: isNumber && !list ? 'number' : 'string', valueName, settings }
}

function specFor(branch: Branch, shape: Shape): Spec {
  const { path, part, above } = branch
  const syntax = syntaxFor(part)
  // A default of a shape around it gives all that the shape needs.
  const isFilled = above.some((outer) => outer.part.defaultInput)
  const optionalAt = isFilled ? 0 : (above.findLast(({ optional }) => optional)?.path.length ?? 0)
  const isNeeded = !isFilled && !branch.optional && !part.defaultInput
  const leaf: Leaf = {
    path,
    optionalAt,
    isNeeded,
    isJson: syntax.valueName === 'json',
    isNullable:
      (profileOf(part.type).domains.has('null') || profileOf(part.type).domains.has(undefined)) && part.type.is(null),
  }
  const fallback = { required: isNeeded && optionalAt === 0, defaultValue: fixedDefaultOf(branch) }
  const deprecated = [...above, branch].findLast((each) => each.part.deprecated !== undefined)?.part.deprecated
  return {
    ...syntax,
    name: spellingOf(path.map(kebabCase).join('.')),
    aliases: [],
    description: part.description ?? '',
    variadic: false,
    fromShape: { leaf, shape, fallback },
    settings: { ...syntax.settings, type: part.type, deprecated },
  }
}

/**
 * Builders for the leaves of a jstc shape, by their dotted keys. A handler gets what `parserOf` would make of their values.
 *
 * @example
 * command({ name: 'serve', options: optionsOf({ port: withDefault('integer', 80), db: { url: 'url' } }), handler: ({ db }) => db.url })
 */
export function optionsOf<const D extends Base>(shape: D): BuildersFor<D> {
  const whole = partOf(shape, 'optionsOf')
  return naming('optionsOf', () => {
    const root = branchesOf(whole)
    const parsing = new ParsingShape(root)
    return Object.fromEntries(leavesOf(root).map((leaf) => [leaf.path.join('.'), new Builder(specFor(leaf, parsing))]))
  }) as never
}

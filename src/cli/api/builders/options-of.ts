import type { WellFormedIfStrict } from '../../../jstc/for-cli/internal.js'
import { type Base, type Part, type Profile, partOf } from '../../../jstc/for-cli/internal.js'
import { withErrorPrefix } from '../../errors/misuse.js'
import { takesWords } from '../../model/params/coherence.js'
import { kebabCase, type SettingsShape, setOwnKey } from '../../model/params/param.js'
import { Builder } from './builder.js'
import { type Branch, branchesOf, fixedDefaultOf, ParsingShape } from './shape.js'
import type { BuildersFor } from './shape-types.js'
import { type FromShape, type Spec, spellingOf } from './spec.js'

const MAX_TUPLE = 10

const takesOnly = ({ domains }: Profile, wanted: 'boolean' | 'number'): boolean =>
  domains.has(wanted) && domains.size === (domains.has('undefined') ? 2 : 1)

/** The one length that a list can have, if it is a tuple. */
function tupleSizeOf({ fitsLength }: Profile): number | undefined {
  const sizes = Array.from({ length: MAX_TUPLE + 2 }, (_, size) => size).filter(fitsLength)
  return sizes.length === 1 && sizes[0] > 1 && sizes[0] <= MAX_TUPLE ? sizes[0] : undefined
}

type Syntax = Pick<Spec, 'kind' | 'valueName' | 'valueNames'> & Pick<Spec['settings'], 'repeat' | 'choices'>

/** How a leaf is written on a command line. */
function syntaxFor(part: Part, profile: Profile): Syntax {
  const { list, record, onlyLiterals, literals } = profile
  if (!takesWords(record ?? profile)) return { kind: 'string', valueName: 'json' }
  if (record) return { kind: 'string', valueName: 'pair', repeat: true }
  if (!list && takesOnly(profile, 'boolean')) return { kind: 'boolean' }
  const isNumber = takesOnly(profile, 'number')
  const expression = part.toString()
  const valueName = /^\w+$/.test(expression) ? expression : isNumber ? 'number' : 'value'
  const size = list ? tupleSizeOf(profile) : undefined
  if (size) return { kind: 'string', valueNames: Array(size).fill(valueName) }
  const choices = onlyLiterals ? [...new Set(literals)] : undefined
  return { kind: isNumber && !list ? 'number' : 'string', valueName, repeat: list || undefined, choices }
}

/** What a leaf has from the shapes around it. */
interface Inheritance {
  /** Whether one has a default, which gives all that the shape needs. */
  isFilled: boolean
  optionalAt: number
  deprecated: Profile['deprecated']
}

function inheritanceFrom(above: readonly Branch[]): Inheritance {
  const isFilled = above.some(({ part }) => part.defaultInput)
  return {
    isFilled,
    optionalAt: isFilled ? 0 : (above.findLast(({ optional }) => optional)?.path.length ?? 0),
    deprecated: above.map(({ part }) => part.notes().deprecated).findLast((each) => each !== undefined),
  }
}

// This runs for every option of a program, before the engine has warmed up, where spreading an object is slow.
function specFor(branch: Branch, { isFilled, optionalAt, deprecated }: Inheritance, shape: SettingsShape): Spec {
  const { path, part } = branch
  const profile = part.profile()
  const type = part.toType()
  const { kind, valueName, valueNames, repeat, choices } = syntaxFor(part, profile)
  const isNeeded = !isFilled && !branch.optional && !part.defaultInput
  const isNullable = (profile.domains.has('null') || profile.domains.has(undefined)) && type.is(null)
  const fromShape: FromShape = {
    leaf: { path, optionalAt, isNeeded, isJson: valueName === 'json', isNullable },
    shape,
    required: isNeeded && optionalAt === 0,
    defaultValue: fixedDefaultOf(branch),
    coherent: undefined,
  }
  const spec: Spec = {
    kind,
    name: spellingOf(path.map(kebabCase).join('.')),
    aliases: [],
    description: profile.description ?? '',
    variadic: false,
    valueName,
    valueNames,
    fromShape,
    settings: { type, repeat, choices, deprecated: profile.deprecated ?? deprecated },
  }
  const mayRefuseAnyFlag = kind === 'boolean' && part.runsCode()
  if (!isFilled && part.isDefaultVerified() && !mayRefuseAnyFlag) fromShape.coherent = spec
  return spec
}

function buildersFor(whole: Part): Record<string, Builder> {
  const shape = new ParsingShape(branchesOf(whole))
  const inheritances = new Map<Branch['above'], Inheritance>()
  const builders = {}
  shape.leaves.forEach((leaf, key) => {
    if (!inheritances.has(leaf.above)) inheritances.set(leaf.above, inheritanceFrom(leaf.above))
    setOwnKey(builders, key, new Builder(specFor(leaf, inheritances.get(leaf.above) as Inheritance, shape)))
  })
  return builders
}

/**
 * Builders for the leaves of a jstc shape, by their dotted keys. A handler gets what `parserOf` would make of their values.
 *
 * @example
 * command({ name: 'serve', options: optionsOf({ port: withDefault('integer', 80), db: { url: 'url' } }), handler: ({ db }) => db.url })
 */
export function optionsOf<const D extends Base>(shape: WellFormedIfStrict<D>): BuildersFor<D> {
  const whole = partOf(shape, 'optionsOf')
  return withErrorPrefix('optionsOf', () => buildersFor(whole)) as never
}

import { quote } from '../../../common/quote.js'
import { type Profile, profileOf } from '../../../jstc/for-cli/internal.js'
import type { JSTypeChecker, Type } from '../../../jstc/index.js'
import { inputs, naming, refuse } from '../../errors/misuse.js'
import { gathers, isOption, labelOf, tupleSizeOf, type Value } from './value.js'
import { typeOf } from './value-type.js'

// Whether what an author wrote for one option or argument fits together.

const WORD_DOMAINS = ['string', 'number', 'bigint', 'boolean', 'Date', undefined] as const

/** Whether some value that a type asks for can be spelled as a word. */
export const takesWords = ({ domains }: Pick<Profile, 'domains'>): boolean =>
  WORD_DOMAINS.some((domain) => domains.has(domain))

/** Whether its uses are `key=value` pairs, gathered into one object. */
export const takesPairs = (value: Value, type: Type | undefined): boolean =>
  value.repeat === true && tupleSizeOf(value) === undefined && type !== undefined && !!profileOf(type).record

/** The parts of a written value that a type may describe as a whole: the list or record itself, or each tuple. */
function groupsOf(written: unknown, value: Value, type: Type | undefined): unknown[] {
  if (takesPairs(value, type)) {
    return inputs.is(written, 'Record') ? [written] : refuse('expected an object.')
  }
  const size = tupleSizeOf(value)
  if (gathers(value) && !Array.isArray(written)) refuse('expected an array.')
  const groups = size && gathers(value) ? (written as unknown[]) : [written]
  if (size && !groups.every((tuple) => Array.isArray(tuple) && tuple.length === size)) {
    refuse(`expected ${gathers(value) ? 'arrays' : 'an array'} of ${size} values.`)
  }
  return groups
}

function assertFits(written: unknown, value: Value, type: Type | undefined): void {
  const { choices, parse, schema } = value
  const groups = groupsOf(written, value, type)
  // These make the value of something else than what choices and type describe.
  if (schema || (parse && !type)) return
  const hasItems = gathers(value) || tupleSizeOf(value) !== undefined
  const isPairs = takesPairs(value, type)
  let items = groups
  if (isPairs) items = Object.values(written as object)
  else if (hasItems) items = groups.flatMap((group) => [...(group as unknown[])])
  if (choices && !parse && !items.every((item) => choices.includes(item as string))) {
    const listed = value.secret ? 'its choices' : choices.map((choice) => quote(`${choice}`)).join(', ')
    refuse(`expected one of ${listed}.`)
  }
  // A path meets its type only once it is absolute.
  if (!type || value.path) return
  for (const part of isPairs || (hasItems && profileOf(type).list) ? groups : items) {
    if (!type.is(part))
      refuse(`${value.secret ? 'expected a value of its type' : type.validate(part).issues?.[0].message}.`)
  }
}

/** Throws unless a value that the author wrote, rather than the user, fits the choices and the type. */
export function assertWrittenFits(setting: string, written: unknown, value: Value, checker?: JSTypeChecker): void {
  const type = typeOf(value, checker)
  naming(
    () => `${setting} of ${labelOf(value)}`,
    () => assertFits(written, value, type),
  )
}

function assertTypeApplies(value: Value, type: Type): void {
  const label = labelOf(value)
  const size = tupleSizeOf(value)
  if (size) {
    const { list, domains, fitsLength } = profileOf(type)
    if (list && (!fitsLength(size) || (!takesWords({ domains }) && !value.parse))) {
      refuse(`${label} takes ${size} words, so its type must describe one word or a tuple of ${size}.`)
    }
  } else if (!gathers(value) && !value.parse && !value.leaf?.isJson && profileOf(type).list) {
    refuse(`${label} has a list type, so it must take several values, as in <name...> or array().`)
  }
  if (isOption(value) && value.takes === 'none' && !value.count && !type.is(true) && !type.is(false)) {
    refuse(`${label} is a flag, so its type can never pass; add a value, as in '${label} <value>'.`)
  }
}

/** Throws unless the type is well formed and applies, and the default and preset fit. */
export function assertCoherent(value: Value, checker?: JSTypeChecker): void {
  const type = typeOf(value, checker)
  if (type) assertTypeApplies(value, type)
  if (value.defaultValue !== undefined) assertWrittenFits('defaultValue', value.defaultValue, value, checker)
  if (value.preset !== undefined) assertWrittenFits('preset', value.preset, value, checker)
}

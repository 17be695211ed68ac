import { quote } from '../../../common/quote.js'
import { type Profile, profileOf } from '../../../jstc/for-cli/internal.js'
import type { JSTypeChecker, Type } from '../../../jstc/index.js'
import { argumentChecker, refuse, withErrorPrefix } from '../../errors/misuse.js'
import { accumulates, isOption, labelOf, type Param, tupleSizeOf } from './param.js'
import { typeOf } from './param-type.js'

// Whether what an author wrote for one option or argument fits together.

const WORD_DOMAINS = ['string', 'number', 'bigint', 'boolean', 'Date', undefined] as const

/** Whether some value that a type asks for can be spelled as a word. */
export const takesWords = ({ domains }: Pick<Profile, 'domains'>): boolean =>
  WORD_DOMAINS.some((domain) => domains.has(domain))

/** Whether its uses are `key=value` pairs, gathered into one object. */
export const takesPairs = (param: Param, type: Type | undefined): boolean =>
  param.repeat === true && tupleSizeOf(param) === undefined && type !== undefined && !!profileOf(type).record

/** The parts of a written value that a type may describe as a whole: the list or record itself, or each tuple. */
function groupsOf(written: unknown, param: Param, type: Type | undefined): unknown[] {
  if (takesPairs(param, type)) {
    return argumentChecker.is(written, 'Record') ? [written] : refuse('expected an object.')
  }
  const size = tupleSizeOf(param)
  if (accumulates(param) && !Array.isArray(written)) refuse('expected an array.')
  const groups = size && accumulates(param) ? (written as unknown[]) : [written]
  if (size && !groups.every((tuple) => Array.isArray(tuple) && tuple.length === size)) {
    refuse(`expected ${accumulates(param) ? 'arrays' : 'an array'} of ${size} values.`)
  }
  return groups
}

function assertFits(written: unknown, param: Param, type: Type | undefined): void {
  const { choices, parse, schema } = param
  const groups = groupsOf(written, param, type)
  // These make the value of something else than what choices and type describe.
  if (schema || (parse && !type)) return
  const hasItems = accumulates(param) || tupleSizeOf(param) !== undefined
  const isPairs = takesPairs(param, type)
  let items = groups
  if (isPairs) items = Object.values(written as object)
  else if (hasItems) items = groups.flatMap((group) => [...(group as unknown[])])
  if (choices && !parse && !items.every((item) => choices.includes(item as string))) {
    const listed = param.secret ? 'its choices' : choices.map((choice) => quote(`${choice}`)).join(', ')
    refuse(`expected one of ${listed}.`)
  }
  // A path meets its type only once it is absolute.
  if (!type || param.path) return
  for (const part of isPairs || (hasItems && profileOf(type).list) ? groups : items) {
    if (!type.is(part))
      refuse(`${param.secret ? 'expected a value of its type' : type.validate(part).issues?.[0].message}.`)
  }
}

/** Throws unless a value that the author wrote, rather than the user, fits the choices and the type. */
export function assertWrittenFits(setting: string, written: unknown, param: Param, checker?: JSTypeChecker): void {
  const type = typeOf(param, checker)
  withErrorPrefix(
    () => `${setting} of ${labelOf(param)}`,
    () => assertFits(written, param, type),
  )
}

function assertTypeApplies(param: Param, type: Type): void {
  const label = labelOf(param)
  const size = tupleSizeOf(param)
  if (size) {
    const { list, domains, fitsLength } = profileOf(type)
    if (list && (!fitsLength(size) || (!takesWords({ domains }) && !param.parse))) {
      refuse(`${label} takes ${size} words, so its type must describe one word or a tuple of ${size}.`)
    }
  } else if (!accumulates(param) && !param.parse && !param.leaf?.isJson && profileOf(type).list) {
    refuse(`${label} has a list type, so it must take several values, as in <name...> or array().`)
  }
  if (isOption(param) && param.takes === 'none' && !param.count && !type.is(true) && !type.is(false)) {
    refuse(`${label} is a flag, so its type can never pass; add a value, as in '${label} <value>'.`)
  }
}

/** Throws unless the type is well formed and applies, and the default and preset fit. */
export function assertCoherent(param: Param, checker?: JSTypeChecker): void {
  const type = typeOf(param, checker)
  if (type) assertTypeApplies(param, type)
  if (param.defaultValue !== undefined) assertWrittenFits('defaultValue', param.defaultValue, param, checker)
  if (param.preset !== undefined) assertWrittenFits('preset', param.preset, param, checker)
}

import { quote } from '../../../common/quote.js'
import { type Profile, profileOf } from '../../../jstc/for-cli/internal.js'
import type { JSTypeChecker, Type } from '../../../jstc/index.js'
import { argumentChecker, refuse, rethrowWithPrefix } from '../../errors/misuse.js'
import { accumulates, labelOf, type Option, type Param, tupleSizeOf } from './param.js'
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
  const hasItems = accumulates(param) || tupleSizeOf(param) !== undefined
  const groups = hasItems ? groupsOf(written, param, type) : [written]
  // These make the value of something else than what choices and type describe.
  if (schema || (parse && !type)) return
  const isPairs = hasItems && takesPairs(param, type)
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

function assertSettingFits(setting: string, written: unknown, param: Param, type: Type | undefined): void {
  try {
    assertFits(written, param, type)
  } catch (error) {
    rethrowWithPrefix(`${setting} of ${labelOf(param)}`, error)
  }
}

/** Throws unless a value that the author wrote, rather than the user, fits the choices and the type. */
export function assertWrittenFits(setting: string, written: unknown, param: Param, checker?: JSTypeChecker): void {
  assertSettingFits(setting, written, param, typeOf(param, checker))
}

function assertTypeApplies(param: Param, type: Type): void {
  const size = tupleSizeOf(param)
  const profile = profileOf(type)
  if (size) {
    if (profile.list && (!profile.fitsLength(size) || (!takesWords(profile) && !param.parse))) {
      refuse(`${labelOf(param)} takes ${size} words, so its type must describe one word or a tuple of ${size}.`)
    }
  } else if (profile.list && !accumulates(param) && !param.parse && !param.leaf?.isJson) {
    refuse(`${labelOf(param)} has a list type, so it must take several values, as in <name...> or array().`)
  }
  if ((param as Option).takes === 'none' && !param.count && !type.is(true) && !type.is(false)) {
    refuse(`${labelOf(param)} is a flag, so its type can never pass; add a value, as in '${labelOf(param)} <value>'.`)
  }
}

/** Throws unless the type is well formed and applies, and the default and preset fit. */
export function assertCoherent(param: Param, checker?: JSTypeChecker): void {
  const { defaultValue, preset } = param
  const type = param.type === undefined ? undefined : typeOf(param, checker)
  if (type) assertTypeApplies(param, type)
  if (defaultValue !== undefined) assertSettingFits('defaultValue', defaultValue, param, type)
  if (preset !== undefined) assertSettingFits('preset', preset, param, type)
}

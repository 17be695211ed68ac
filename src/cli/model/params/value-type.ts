import { type PlainChecker, profileOf } from '../../../jstc/for-cli/internal.js'
import type { JSTypeChecker, Type } from '../../../jstc/index.js'
import { inputs, naming, refuse } from '../../errors/misuse.js'
import { labelOf, type Value } from './value.js'

/** The `Type` of a value's `type` setting. An expression takes its names from `checker`. */
export function typeOf(value: Value, given?: JSTypeChecker): Type | undefined {
  const checker = (given ?? inputs) as PlainChecker
  const { type, needs } = value
  if (typeof type !== 'string') return type
  const lacking = needs?.find((name) => !checker.hasCustomHandler(name))
  if (lacking) refuse(`its saved type uses '${lacking}'; call setChecker() with a checker that has that name.`)
  try {
    return checker.type(type)
  } catch (error) {
    const { message } = error as Error
    const mayBeCustom = checker === inputs && message.includes('unknown name')
    return refuse(mayBeCustom ? `${message} For a name of your own, call setChecker() first.` : message)
  }
}

/** As `typeOf`, while a line is being parsed: there, only the option's name tells the author where to look. */
export const typeInUse = (value: Value, checker: JSTypeChecker | undefined): Type | undefined =>
  value.type === undefined ? undefined : naming(labelOf(value), () => typeOf(value, checker))

/** As `typeOf`, for help, which has to render even while a type's names are still to be registered. */
export function findType(value: Value, checker: JSTypeChecker | undefined): Type | undefined {
  try {
    return typeOf(value, checker)
  } catch {
    return undefined
  }
}

/** Whether it is a secret whose type has literals, at any depth, so that to show the type would give the secret away. */
export function hasSecretType(value: Value, checker: JSTypeChecker | undefined): boolean {
  if (!value.secret) return false
  const type = findType(value, checker)
  const withoutRanges = `${value.type}`.replace(/\([^()]*\.\.[^()]*\)/g, '')
  return /['"]|\b\d/.test(withoutRanges) || (!!type && profileOf(type).literals.length > 0)
}

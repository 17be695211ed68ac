import { type PlainChecker, profileOf, reasonOf } from '../../../jstc/for-cli/internal.js'
import type { JSTypeChecker, Type } from '../../../jstc/index.js'
import { argumentChecker, refuse, withErrorPrefix } from '../../errors/misuse.js'
import { labelOf, type Param } from './param.js'

/** The `Type` of a param's `type` setting. An expression takes its names from `checker`. */
export function typeOf(param: Param, given?: JSTypeChecker): Type | undefined {
  const checker = (given ?? argumentChecker) as PlainChecker
  const { type, needs } = param
  if (typeof type !== 'string') return type
  const lacking = needs?.find((name) => !checker.hasCustomHandler(name))
  if (lacking) refuse(`its saved type uses '${lacking}'; call setChecker() with a checker that has that name.`)
  try {
    return checker.type(type)
  } catch (error) {
    const { message } = error as Error
    const mayBeCustom = checker === argumentChecker && reasonOf(error) === 'unknown name'
    return refuse(mayBeCustom ? `${message} For a name of your own, call setChecker() first.` : message)
  }
}

/** As `typeOf`, while a line is being parsed: there, only the option's name tells the author where to look. */
export const typeInUse = (param: Param, checker: JSTypeChecker | undefined): Type | undefined =>
  param.type === undefined ? undefined : withErrorPrefix(labelOf(param), () => typeOf(param, checker))

/** As `typeOf`, for help, which has to render even while a type's names are still to be registered. */
export function findType(param: Param, checker: JSTypeChecker | undefined): Type | undefined {
  try {
    return typeOf(param, checker)
  } catch {
    return undefined
  }
}

/** Whether it is a secret whose type has literals, at any depth, so that to show the type would give the secret away. */
export function hasSecretType(param: Param, checker: JSTypeChecker | undefined): boolean {
  if (!param.secret) return false
  const type = findType(param, checker)
  const withoutRanges = `${param.type}`.replace(/\([^()]*\.\.[^()]*\)/g, '')
  return /['"]|\b\d/.test(withoutRanges) || (!!type && profileOf(type).literals.length > 0)
}

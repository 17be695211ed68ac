import { quote } from '../../common/quote.js'
import { didYouMean, suggest } from '../../common/suggest.js'
import { DefinitionError, JSTypeChecker, type JSTypeOrArray, TypeCheckError } from '../../jstc/index.js'

/** Checks this library's own arguments. It is private, so that no user's registry or level can affect it. */
export const inputs: JSTypeChecker = /* @__PURE__ */ new JSTypeChecker('boundary', { codegen: false })

/** The type of each key that a settings object may have. */
export type Rules = Readonly<Record<string, JSTypeOrArray>>

export function refuse(method: string, problem: string): never {
  throw new DefinitionError(`${method}: ${problem}`)
}

/** Throws unless an argument of a public function has the given type. */
export function demand(method: string, argument: string, value: unknown, type: JSTypeOrArray): void {
  if (inputs.is(value, type)) return
  refuse(method, new TypeCheckError(inputs.validate(value, type).issues ?? [], argument).message)
}

/** Throws unless each setting is known, and is `undefined` or of its type. */
export function demandSettings(method: string, argument: string, settings: unknown, rules: Rules): void {
  demand(method, argument, settings, 'Record')
  for (const key in settings as object) {
    const value = (settings as Record<string, unknown>)[key]
    if (!Object.hasOwn(settings as object, key)) continue
    if (!Object.hasOwn(rules, key)) {
      refuse(method, `${argument} has no key ${quote(key)}.${didYouMean(suggest(key, Object.keys(rules)))}`)
    }
    if (value !== undefined) demand(method, `${argument}.${key}`, value, rules[key])
  }
}

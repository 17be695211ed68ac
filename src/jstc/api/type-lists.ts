import { isMadeOfLeaves } from '../definition/tree/survey.js'
import { Source } from '../engine/codegen/source.js'
import { HOT, tryToCompile } from '../engine/tiers.js'
import { INSIDE } from '../plan/inside.js'
import type { TypeCache } from './type-cache.js'

/** Beyond this many, a list that is not among them would pay more than those gain. */
const MAX_LISTS = 8

/**
 * Call with the types of a finished `check` that had to look one up. The lists of expressions that keep coming are
 * compiled into one function, which knows each by its items and tests their values in place.
 */
export function noteTypeList(cache: TypeCache, types: readonly unknown[]): void {
  const { registry, typeLists } = cache
  if (++cache.lookUps % HOT > 0 || typeLists.length >= MAX_LISTS || registry.protection.strict) return
  const list = [...types]
  if (!list.every((type) => typeof type === 'string')) return
  typeLists.push(list)
  const source = new Source()
  function testOf(expression: unknown): string {
    const type = cache.of(expression)
    const { root, shares } = type[INSIDE].link().plan
    // A leaf that has source never throws, so it needs nothing of its type.
    return !shares && isMadeOfLeaves(root, (leaf) => leaf.source)
      ? source.test(root, 'x')
      : `${source.constant(type.is)}(x)`
  }
  const cases = typeLists.map((listed) => {
    const isListed = listed.map((type, index) => `&&t[${index}]===${source.constant(type)}`).join('')
    const passes = listed.map((type, index) => `&&(x=v[${index}],${testOf(type)})`).join('')
    return `if(t.length===${listed.length}${isListed})return v.length>=${listed.length}${passes};`
  })
  cache.checkTypeList = tryToCompile(registry, () => source.compile(`(v,t)=>{let x;${cases.join('')}}`))
}

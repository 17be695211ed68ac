import type { Type } from '../api/type.js'
import { isPlainObject } from '../definition/builtins/brands.js'
import { MAX_LEVELS, type Node, type Shape } from '../definition/tree/node.js'
import { domainOf, literalsOf } from '../definition/tree/survey.js'
import { insideOf } from '../plan/inside.js'
import { layersThroughParsers, nestedOf, nodeAt, nodesFrom } from '../plan/queries.js'

/** Hears of a key that no shape lists, at the end of `path`, and of those that are listed there. `false` ends the search. */
type OnKey = (path: (string | number)[], declared: string[]) => boolean

/** Whether the data has, for some key, another value than the literals that this shape allows, as its tag does. */
function isOfOtherMember({ fields }: Shape, data: Record<string, unknown>): boolean {
  // As text, since the data is not converted yet.
  const differs = (key: string, of: Node): unknown => literalsOf(of)?.every((each) => `${each}` !== `${data[key]}`)
  return fields.some(
    ({ key, of }) =>
      typeof key === 'string' && Object.hasOwn(data, key) && !isPlainObject(data[key]) && differs(key, of),
  )
}

/** The layers of a node, also inside a nested parser, unless that keeps or refuses unknown keys by itself. */
function layersIn(node: Node): readonly Node[] {
  return (nestedOf(node)?.parser?.settings.unknownKeys ?? 'strip') === 'strip' ? layersThroughParsers(node) : []
}

/**
 * Finds the keys, at any depth of `data`, that none of the shapes in their place lists. For the type `{ to: string }[]`
 * and `[{ to: 'a', too: 'b' }]`, that is `[0, 'too']`. Nothing is said of a part that something else may take whole.
 */
export function findUndeclaredKeys(type: Type, data: unknown, onKey: OnKey): void {
  // YAML may use one part in very many places.
  const seen = new Set<unknown>()

  function visit(nodes: Node[], part: unknown, path: (string | number)[]): boolean {
    const isList = Array.isArray(part)
    if ((!isList && !isPlainObject(part)) || seen.has(part) || path.length > MAX_LEVELS) return true
    seen.add(part)
    const mayTakeIt = (node: Node): boolean => [undefined, isList ? 'array' : 'object'].includes(domainOf(node))
    const choices = nodesFrom(nodes, layersIn).filter((node) => layersIn(node).length === 0 && mayTakeIt(node))
    if (choices.length === 0 || choices.some(({ kind }) => kind === 'leaf')) return true
    if (isList) {
      const nodesAt = (index: number): Node[] => choices.flatMap((node) => nodeAt(node, index) ?? [])
      return part.every((item, index) => typeof item !== 'object' || visit(nodesAt(index), item, [...path, index]))
    }
    const meant = choices.filter((node) => node.kind !== 'shape' || !isOfOtherMember(node, part))
    const holders = meant.length > 0 ? meant : choices
    const shapes = holders.filter((node) => node.kind === 'shape')
    return Object.keys(part).every((key) => {
      const inner = holders.flatMap((node) => nodeAt(node, key) ?? [])
      if (inner.length > 0) return visit(inner, part[key], [...path, key])
      // An exact shape refuses the key by itself.
      if (shapes.every(({ exact }) => exact)) return true
      return onKey(
        [...path, key],
        shapes.flatMap(({ fields }) => fields.map((field) => String(field.key))),
      )
    })
  }

  visit([insideOf(type).link().plan.root], data, [])
}

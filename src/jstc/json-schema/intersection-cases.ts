import type { JSONSchema } from '../../common/standard-schema.js'
import { keywords } from '../definition/builtins/keywords.js'
import type { Effect, Intersection, Leaf, Node, Note } from '../definition/tree/node.js'
import { layersOf } from '../definition/tree/survey.js'
import { combine, copierOf } from './fold.js'
import type { Exporter } from './json-schema.js'
import { hasId, withKeywords } from './keywords.js'
import { type StructureIdOf, structureIdsIn } from './structure-ids.js'

// Takes an intersection apart, so that its members can be described together. It multiplies the unions out, as in
// algebra: `A & (B | C)` has the cases `A & B` and `A & C`. Within a case, a node that is met twice counts once.

/** One way to pass an intersection: a member has been chosen in each of its unions. */
export interface Case {
  /** The distinct nodes that the value is held against in the end. */
  ends: Node[]
  /** The nodes that were opened on the way. */
  opened: Node[]
  /** Whether some node was reached twice. */
  repeats: boolean
}

/** The most cases that are spelled out. Each union multiplies them. */
const MAX_CASES = 1000

export const ANYTHING = /* @__PURE__ */ keywords.get('unknown') as Leaf

/** What is inside a node that holds a value against all of its layers, unless its annotation hides that. */
export function conjunctsOf(node: Node): readonly Node[] {
  if (node.kind === 'ref') return conjunctsOf(node.of).length > 0 ? [node.of] : []
  if (node.kind === 'note') return node.notes.jsonSchema ? [] : [node.of]
  if (node.kind === 'effect' && node.action.builder === 'withFallback') return []
  return node.kind === 'union' || node.kind === 'range' ? [] : layersOf(node)
}

/**
 * Lists the cases of `root`, or gives `undefined` if there are too many. `open` gives what is inside a node, or nothing
 * for an end. If it opens every union, `A & (B | C)` gives the ends `[A, B]` and `[A, C]`.
 */
export function casesOf(
  root: Node,
  structureIdOf: StructureIdOf,
  open: (node: Node) => readonly Node[],
): Case[] | undefined {
  const cases: Case[] = []

  function expand(pending: Node[], seen: Set<number>, found: Case): void {
    for (let node = pending.pop(); node; node = pending.pop()) {
      const inside = open(node)
      // A ref is as good as what it stands for, which would otherwise count as seen.
      if (node.kind !== 'ref' || node.name !== undefined || inside.length === 0) {
        if (seen.has(structureIdOf(node))) {
          found.repeats = true
          continue
        }
        seen.add(structureIdOf(node))
      }
      if (node.kind === 'union' && inside.length > 0) {
        for (const member of inside) {
          if (cases.length > MAX_CASES) break
          expand([...pending, member], new Set(seen), { ...found, ends: [...found.ends], opened: [...found.opened] })
        }
        return
      }
      found[inside.length > 0 ? 'opened' : 'ends'].push(node)
      pending.push(...[...inside].reverse())
    }
    cases.push(found)
  }

  expand([root], new Set(), { ends: [], opened: [], repeats: false })
  return cases.length > MAX_CASES ? undefined : cases
}

/** Adds the keywords that the annotations, defaults and refinements among `opened` have of their own. */
export const withAnnotations = (schema: JSONSchema, opened: Node[], convert: (node: Node) => JSONSchema): JSONSchema =>
  opened
    .filter((node): node is Note | Effect => node.kind === 'note' || node.kind === 'effect')
    .map((node) => (node.kind === 'note' ? node.jsonSchema() : convert({ ...node, of: ANYTHING })))
    .reduce(withKeywords, schema)

/** A copy of what a bare reference stands for, if that is finished and not too large, and has an id or has none. */
export function dereferenced(schema: JSONSchema, { document }: Exporter, withId: boolean): JSONSchema {
  const definition = Object.keys(schema).length === 1 ? document.byPointer.get(schema.$ref) : undefined
  const isWanted = definition?.hasId === withId && Object.keys(definition.schema).length > 0
  return (isWanted && copierOf(definition.schema, 1)?.()) || schema
}

/** Writes an intersection, with each repeated member once. `allOf` brings this code, so a bundler can drop it. */
export function allOfSchemaOf(node: Intersection, path: string, exporter: Exporter): JSONSchema {
  const here = (part: Node): JSONSchema => exporter.convert(part, path)
  const open = (part: Node): readonly Node[] => (hasId(part) ? [] : conjunctsOf(part))
  const [{ ends, opened, repeats }] = casesOf(node, structureIdsIn(exporter), open) as Case[]
  const members = (repeats ? ends : node.members).map(here)
  // A shape that is referred to only for its size can be folded too. One with an id stays a reference.
  const folded = combine(
    'allOf',
    members.map((member) => dereferenced(member, exporter, false)),
  )
  const schema = folded.allOf || members.length === 1 ? combine('allOf', members) : folded
  return repeats ? withAnnotations(schema, opened, here) : schema
}

import type { Wanted } from '../../../common/from-text.js'
import { type List, type Node, type Shape, unionOf } from '../../definition/tree/node.js'
import { domainOf, endsOf, layersOf } from '../../definition/tree/survey.js'
import { accepts } from '../../plan/foreign.js'
import { choicesOf, layersThroughParsers, nestedOf } from '../../plan/queries.js'
import { membersOf, strategyOf } from '../../plan/unions.js'
import { wantedOf } from '../../plan/wanted.js'

// What a node asks for, as far as coercion cares. It is worked out once for each node, and never looks at a value.

/** What coercion needs to know of a node. */
export interface Needs extends Wanted {
  /** The lists that one value may stand for an item of. */
  lists: List[]
  takesList: boolean
  /** Whether nothing but a list, or no value, will do. */
  needsList: boolean
  takesObject: boolean
  /** The shapes in which a name may spell a path. */
  nestedShapes: Shape[]
  /** Whether a record, or a shape with a rest, would take any name as a key. */
  takesAnyKey: boolean
  /** If it accepts anything in the end: what it tries before that. */
  firstChoice: Node | undefined
  /** Whether it, or an item of its lists, is a class or a check that could want anything. */
  mayTakeFile: boolean
  /** These two run users' code, so they are found out when a value first calls for them. */
  takesEmptyText: boolean | undefined
  takesAbsence: boolean | undefined
}

const knownNeeds = /* @__PURE__ */ new WeakMap<Node, Needs>()
const knownEnds = /* @__PURE__ */ new WeakMap<Node, Node[]>()

/** The leaves and containers that some nodes offer a choice of, also inside nested parsers. */
export function deepChoicesOf(nodes: Node[]): Node[] {
  const endsIn = (node: Node): Node[] => {
    if (!knownEnds.has(node))
      knownEnds.set(
        node,
        endsOf(node, () => true, layersThroughParsers),
      )
    return knownEnds.get(node) as Node[]
  }
  return nodes.length === 1 ? endsIn(nodes[0]) : [...new Set(nodes.flatMap(endsIn))]
}

/** The nodes of the first items of those choices that are lists. */
const firstItemsOf = (choices: Node[]): Node[] =>
  choices.flatMap((node) => (node.kind === 'list' ? (node.items[0] ?? node.rest ?? []) : []))

/** The choices for the one item of these lists, and for its own if that is a list again. */
export function choicesInside(lists: Node[]): Set<Node> {
  // A set visits what is added while it is being read.
  const inner = new Set(deepChoicesOf(firstItemsOf(lists)))
  for (const node of inner) for (const item of deepChoicesOf(firstItemsOf([node]))) inner.add(item)
  return inner
}

/** Whether these choices hold a list that is, some levels down, its own item. No wrapping would ever be enough. */
function holdsItself(choices: Node[]): boolean {
  const inner = choicesInside(choices)
  return choices.some((node) => node.kind === 'list' && inner.has(node))
}

const isFallback = (node: Node): boolean => node.kind === 'effect' && node.action.builder === 'withFallback'

function acceptsAnything(member: Node): boolean {
  const narrows = (node: Node): boolean =>
    node.kind === 'range' ||
    node.kind === 'intersection' ||
    (node.kind === 'effect' && node.action.builder === 'refine')
  return endsOf(member, (node) => !narrows(node) && !isFallback(node), layersThroughParsers).some((end) => {
    if (end.kind !== 'leaf') return isFallback(end)
    return end.foreign ? !nestedOf(end) && accepts(end.foreign.schema, Symbol()) : /^(unknown|any)$/.test(end.text)
  })
}

/** Finds what a node tries before it accepts anything: `'number[]'` in `['number[]', 'unknown']`. */
function firstChoiceIn(node: Node): Node | undefined {
  if (isFallback(node)) return layersOf(node)[0]
  if (node.kind !== 'union') return node.kind === 'intersection' ? undefined : layersOf(node).map(firstChoiceIn)[0]
  const members = membersOf(node, () => false)
  const position = members.findIndex(acceptsAnything)
  if (position < 0) return undefined
  const earlier = [...members.slice(0, position), firstChoiceIn(members[position])].filter((member) => !!member)
  const union = unionOf(earlier, true)
  return earlier.length > 0 ? { ...union, strategy: strategyOf(union) } : undefined
}

/** Picks the shapes in which a name may spell a path. */
function nestedShapesAmong(choices: Node[]): Shape[] {
  const shapes = choices.filter((node) => node.kind === 'shape')
  const hasParts = (node: Node): boolean => node.kind !== 'leaf' || node.domain === 'array'
  return shapes.some(({ fields }) => deepChoicesOf(fields.map(({ of }) => of)).some(hasParts)) ? shapes : []
}

export function needsOf(node: Node): Needs {
  let needs = knownNeeds.get(node)
  if (needs) return needs
  const choices = choicesOf([node])
  const domains = choices.map(domainOf)
  const takesList = domains.includes('array') && !holdsItself(choices)
  needs = {
    ...wantedOf(node),
    lists: choices.filter((choice) => choice.kind === 'list'),
    takesList,
    needsList:
      takesList && domains.every((domain) => domain === 'array' || domain === 'null' || domain === 'undefined'),
    takesObject: domains.includes('object') || choices.some((choice) => choice.kind === 'leaf' && choice.foreign),
    nestedShapes: nestedShapesAmong(choices),
    takesAnyKey: choices.some((choice) => choice.kind === 'collection' || (choice.kind === 'shape' && choice.rest)),
    firstChoice: firstChoiceIn(node),
    mayTakeFile: [...choices, ...choicesInside(choices)].some((choice) => (domainOf(choice) ?? 'other') === 'other'),
    takesEmptyText: undefined,
    takesAbsence: undefined,
  }
  knownNeeds.set(node, needs)
  return needs
}

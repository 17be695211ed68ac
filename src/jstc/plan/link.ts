import { quote } from '../../common/quote.js'
import { DefinitionError } from '../base/errors.js'
import { each, find, intern, map, push, SafeMap } from '../base/intrinsics.js'
import type { Protection } from '../base/protection.js'
import type { NodeMessageFunction } from '../definition/tree/effects.js'
import {
  type Field,
  type Foreign,
  type ForeignCheck,
  type Leaf,
  type List,
  mapParts,
  type Name,
  type Node,
  type Ref,
} from '../definition/tree/node.js'
import { endsOf, hasDefault, layersOf, literalsOf, unwrap } from '../definition/tree/survey.js'
import { strategyOf } from './unions.js'

// Linking makes a *plan* of a tree. It copies the tree with each name replaced by its meaning, so that a recursive name
// becomes a cycle. It then goes over the copies and decides all that needs no value: how each union picks its member,
// and which keys and items may be absent. Last, it verifies the defaults.

/** What a checker adds to a definition. */
export interface PlanSettings {
  protection: Protection
  maxDepth: number
  message: NodeMessageFunction | undefined
  warn(message: string): void
}

/** A definition with its names looked up: all that a tier needs to check it. */
export interface Plan extends PlanSettings {
  root: Node
  /** Whether some definition is used twice or recursively. */
  shares: boolean
  /** Whether one value would meet the same names over and over, which only the careful walk remembers. */
  needsMemo: boolean
  /** Whether a hook or an annotation words some issue. */
  hasCustomMessage: boolean
  /** Whether it holds a parser, or a `Type` of another checker. */
  nests: boolean
  /** What the tiers have made of this plan when they were first asked, each under a key of its own. */
  made: SafeMap<unknown, unknown> | undefined
}

/** What `make` gives for this plan and key, made once. */
export function madeOnce<Made>(plan: Plan, key: unknown, make: () => Made): Made {
  plan.made ??= new SafeMap()
  if (!plan.made.has(key)) plan.made.set(key, make())
  return plan.made.get(key) as Made
}

/** Gives a name or a foreign schema its meaning: a leaf, or a `Ref` to a definition that is not linked yet. */
export type Resolve = (node: Name | Foreign) => Leaf | Ref

/** How many more names than there are one value may be held against before its plan `needsMemo`. */
const SPARE_VISITS = 256

/** As in TypeScript, a record whose keys are literals has every one of them. */
function withLiteralKeysAsShape(node: Node): Node {
  const literals =
    node.kind === 'collection' && node.base.text === 'Record' && !node.isPartial && literalsOf(node.key as Node)
  if (!literals) return node
  const fields = map(literals, (key) => ({
    key: intern(`${key}`),
    optional: false,
    absence: undefined,
    isBlank: undefined,
    of: node.of,
  }))
  return { kind: 'shape', exact: true, rest: undefined, fields, isRecord: true }
}

/** The first default that a node has for its whole value, or the first foreign schema that `hasOne`. */
function findDefault(root: Node, hasOne: (foreign: ForeignCheck) => boolean): Node | undefined {
  const inner = unwrap(root)
  // Nearly every field is one of these two.
  if (hasDefault(inner)) return inner
  if (inner.kind === 'leaf' && !inner.foreign) return undefined
  const ends = endsOf(root, (node) => node.kind !== 'range' && !hasDefault(node))
  return find(ends, (node) => hasDefault(node) || (node.kind === 'leaf' && node.foreign && hasOne(node.foreign)))
}

/** What takes the place of a linked node's value when its key is absent: a default, or a schema that accepts `undefined`. */
export function defaultNodeOf(root: Node, triesForeign?: boolean): Node | undefined {
  return findDefault(root, (foreign) => foreign.acceptsUndefined(triesForeign))
}

/** Whether a linked node has a default or a fallback of this package for its whole value, also in a nested parser. */
export function hasOwnDefault(root: Node): boolean {
  return !!findDefault(root, (foreign) => foreign.hasOwnDefault())
}

/** Lets the last required items of a tuple be absent, as far as they have defaults. */
function planAbsentItems(list: List): void {
  while (list.required > 0 && hasOwnDefault(list.items[list.required - 1])) {
    list.filled ??= list.required
    list.required--
  }
}

function planAbsentKey(field: Field): void {
  const { optional, absence, of } = field
  if ((optional && absence) || !defaultNodeOf(of, !optional && !absence)) return
  field.optional = false
  field.absence = 'filled'
}

/** Lets an optional key count as absent where the coercing parser that it leads to would be left without a value. */
function planBlanks(field: Field, plan: Plan): void {
  const coercionAt = (end: Node) => (end.kind === 'leaf' ? end.foreign?.nested?.parser?.settings.coercion : undefined)
  const parser =
    field.optional &&
    find(
      endsOf(field.of, () => true),
      coercionAt,
    )
  const coercion = parser && coercionAt(parser)
  if (coercion) field.isBlank = (value) => coercion.isBlank(plan, field.of, value)
}

const IN_PROGRESS = -1

/**
 * Counts the names that one value is held against under `node`: 2 for `'a|a'`. A name that reaches itself with the same
 * value would loop for ever, and is refused.
 */
function countNameVisits(node: Node, counts: SafeMap<Node, number>): number {
  const known = counts.get(node)
  if (known === IN_PROGRESS) {
    throw new DefinitionError(
      `The type ${quote((node as Ref).name ?? '')} refers to itself outside any object or collection.`,
    )
  }
  if (known !== undefined) return known
  let count = node.kind === 'ref' ? 1 : 0
  counts.set(node, IN_PROGRESS)
  const add = (layer: Node): void => {
    count += countNameVisits(layer, counts)
  }
  each(layersOf(node), add)
  if (node.kind === 'effect' && node.output) add(node.output)
  counts.set(node, count)
  return count
}

/** Looks up every name that `root` reaches, and plans its unions and absent parts. */
export function link(root: Node, resolve: Resolve, settings: PlanSettings): Plan {
  const refs = new SafeMap<unknown, Ref>()
  const linked: Node[] = []
  let shares = false
  let hasEffects = false
  let nests = false

  function visit(written: Node): Node {
    const node = written.kind === 'name' || written.kind === 'foreign' ? resolve(written) : written
    if (node.kind === 'leaf') {
      if (node.foreign) hasEffects = true
      if (node.foreign?.nested) nests = true
      return node
    }
    if (node.kind !== 'ref') {
      if (node.kind === 'effect') hasEffects = true
      const copy = withLiteralKeysAsShape(mapParts(node, visit))
      push(linked, copy)
      return copy
    }
    const identity = node.name === undefined ? node.of : node
    let ref = refs.get(identity)
    if (ref) shares ||= ref.of.kind !== 'leaf'
    else {
      ref = { ...node }
      refs.set(identity, ref)
      ref.of = visit(node.of)
    }
    return ref
  }

  const { protection, maxDepth, message, warn } = settings
  const linkedRoot = visit(root)
  const plan: Plan = {
    root: linkedRoot,
    protection,
    maxDepth,
    message,
    warn,
    shares,
    nests,
    needsMemo: false,
    hasCustomMessage: !!message,
    made: undefined,
  }
  let counts: SafeMap<Node, number> | undefined
  refs.forEach((ref) => {
    counts ??= new SafeMap()
    if (countNameVisits(ref, counts) > refs.size + SPARE_VISITS) plan.needsMemo = true
  })
  each(linked, (node) => {
    if (node.kind === 'union') node.strategy = strategyOf(node)
    else if (node.kind === 'shape' && hasEffects) each(node.fields, planAbsentKey)
    else if (node.kind === 'list' && hasEffects) planAbsentItems(node)
    else if (node.kind === 'note' && node.notes.message !== undefined) plan.hasCustomMessage = true
    if (node.kind === 'shape' && nests) each(node.fields, (field) => planBlanks(field, plan))
  })
  if (hasEffects) each(linked, (node) => node.kind === 'effect' && node.behaviour.verify(plan, node))
  return plan
}

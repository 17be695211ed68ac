import { quote } from '../../common/quote.js'
import { DefinitionError, type MessageHook } from '../base/errors.js'
import { each, every, intern, map, push, Table } from '../base/intrinsics.js'
import type { Protection } from '../base/protection.js'
import {
  type Effect,
  type Field,
  type Foreign,
  type Leaf,
  mapParts,
  type Name,
  type Node,
  type Ref,
} from '../tree/node.js'
import { endsOf, isChoice, layersOf, literalsOf } from '../tree/survey.js'
import { planUnion } from './unions.js'

/** What a checker adds to a definition. */
export interface Settings {
  protection: Protection
  maxDepth: number
  message: MessageHook | undefined
}

/** A definition with its names looked up: all that a tier needs to check it. */
export interface Plan extends Settings {
  root: Node
  /** Whether some definition is used twice or recursively. */
  shares: boolean
  /** Whether one value would meet the same names over and over, which only the careful walk remembers. */
  isTangled: boolean
  /** Whether a hook or an annotation words some issue. */
  isWorded: boolean
}

/** Gives a name or a foreign schema its meaning: a leaf, or a `Ref` to a definition that is not linked yet. */
export type Resolve = (node: Name | Foreign) => Leaf | Ref

/** How many more names than there are one value may meet before its plan counts as tangled. */
const SPARE_MEETINGS = 256

/** As in TypeScript, a record whose keys are literals has every one of them. */
function withLiteralKeysAsShape(node: Node): Node {
  const literals =
    node.kind === 'collection' && node.base.text === 'Record' && !node.isPartial && literalsOf(node.key as Node)
  if (!literals) return node
  const fields = map(literals, (key) => ({ key: intern(`${key}`), optional: false, absence: undefined, of: node.of }))
  return { kind: 'shape', exact: true, rest: undefined, fields, isRecord: true }
}

/** What stands in when the value of a linked node is absent: a default, or a foreign schema that does without. */
export function standInOf(root: Node, triesForeign?: boolean): Node | undefined {
  const isDefault = (node: Node): boolean => node.kind === 'effect' && node.action.form === 'withDefault'
  const ends = endsOf(
    root,
    (node) => isChoice(node) || node.kind === 'intersection' || (node.kind === 'effect' && !isDefault(node)),
  )
  let found: Node | undefined
  every(ends, (node) => {
    if (isDefault(node) || (node.kind === 'leaf' && node.foreign?.doesWithout(triesForeign))) found = node
    return !found
  })
  return found
}

function planAbsence(field: Field): void {
  const { optional, absence, of } = field
  if ((optional && absence) || !standInOf(of, !optional && !absence)) return
  field.optional = false
  field.absence = 'filled'
}

/** How many names one value meets under `node`. A name that reaches itself so would loop for ever, and is refused. */
function countMeetings(node: Node, counts: Table<Node, number>): number {
  let count = counts.get(node)
  if (count === -1) {
    throw new DefinitionError(
      `The type ${quote((node as Ref).name ?? '')} refers to itself outside any object or collection.`,
    )
  }
  if (count !== undefined) return count
  count = +(node.kind === 'ref')
  counts.set(node, -1)
  const add = (layer: Node): void => {
    ;(count as number) += countMeetings(layer, counts)
  }
  each(layersOf(node), add)
  if (node.kind === 'effect' && node.output) add(node.output)
  counts.set(node, count)
  return count
}

/** Looks up every name that `root` reaches, and plans its unions and absent keys. `onEffect` gets each effect last. */
export function link(
  root: Node,
  resolve: Resolve,
  settings: Settings,
  onEffect: (plan: Plan, node: Effect) => void,
): Plan {
  const refs = new Table<unknown, Ref>()
  const linked: Node[] = []
  let shares = false
  let mayFill = false

  function visit(written: Node): Node {
    const node = written.kind === 'name' || written.kind === 'foreign' ? resolve(written) : written
    if (node.kind === 'leaf') {
      if (node.foreign) mayFill = true
      return node
    }
    if (node.kind !== 'ref') {
      if (node.kind === 'effect') mayFill = true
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

  const { protection, maxDepth, message } = settings
  const linkedRoot = visit(root)
  const plan: Plan = { root: linkedRoot, protection, maxDepth, message, shares, isTangled: false, isWorded: !!message }
  let counts: Table<Node, number> | undefined
  refs.forEach((ref) => {
    counts ??= new Table()
    if (countMeetings(ref, counts) > refs.size + SPARE_MEETINGS) plan.isTangled = true
  })
  each(linked, (node) => {
    if (node.kind === 'union') planUnion(node)
    else if (node.kind === 'shape' && mayFill) each(node.fields, planAbsence)
    else if (node.kind === 'note' && node.notes.message !== undefined) plan.isWorded = true
  })
  if (mayFill) each(linked, (node) => node.kind === 'effect' && onEffect(plan, node))
  return plan
}

import { setKey } from '../../base/containers.js'
import type { Node, Shape } from '../../definition/tree/node.js'
import { domainOf } from '../../definition/tree/survey.js'
import type { Plan } from '../../plan/link.js'
import { holdsNoFile, takesAbsence, takesEmptyText } from './blanks.js'
import { isIndex, listFrom } from './lists.js'
import { deepChoicesOf } from './needs.js'

// Names that spell a path, as forms and queries have them: `user.name`, `rows[0][qty]`, `tags[]`.
//
// Each name is split into steps, which are followed through the definition. A name that leaves the definition stays a
// plain key, so the input cannot make a part that nobody declared. The others are gathered in a tree of drafts, which
// become objects and lists from the leaves upwards.

/** Stands for a part that was given both as a value and as the parent of others. */
export const CLASH: symbol = /* @__PURE__ */ Symbol()

/** Stands for a list with a name such as `rows[][qty]`, which does not say what row it belongs to. */
export const UNNUMBERED: symbol = /* @__PURE__ */ Symbol()

/** The step of `tags[]`. */
const APPEND = ''

/** A part of the value in the making. */
interface Draft {
  choices: Node[]
  /** What was sent under its own name. */
  values: unknown[]
  /** What was sent under its name with `[]`. */
  appended: unknown[]
  children: Map<string, Draft>
  /** Whether some name goes on after its `[]`. */
  isUnnumbered: boolean
  value?: unknown
}

/** Splits a name that is a path: `rows[0].qty` gives `rows`, `0` and `qty`. */
function stepsIn(name: string): string[] | undefined {
  const step = /^([^.[\]]+)|\.([^.[\]]+)|\[([^[\]]*)\]/y
  const steps: string[] = []
  while (step.lastIndex < name.length) {
    const found = step.exec(name)
    if (!found || (steps.length === 0 && !found[1])) return undefined
    steps.push(found[1] ?? found[2] ?? found[3])
  }
  return steps.length > 1 ? steps : undefined
}

const knownFields = /* @__PURE__ */ new WeakMap<Shape, Map<PropertyKey, Node>>()

function fieldAt(shape: Shape, key: string): Node | undefined {
  if (!knownFields.has(shape)) knownFields.set(shape, new Map(shape.fields.map(({ key, of }) => [key, of])))
  return knownFields.get(shape)?.get(key)
}

/** What some choices declare for the part at one step. */
function choicesAt(choices: Node[], step: string): Node[] {
  const partsOf = (node: Node): Node[] | Node => {
    if (node.kind === 'shape') return fieldAt(node, step) ?? []
    if (node.kind === 'list') return (isIndex(step) && (node.items[+step] ?? node.rest)) || []
    return node.kind === 'collection' && node.base.text === 'Record' ? node.of : []
  }
  return deepChoicesOf(choices.flatMap(partsOf))
}

const takesList = (choices: Node[]): boolean => choices.some((node) => domainOf(node) === 'array')

/** Follows a name through these shapes, and gives the choices at each step if all of it leads to a declared part. */
export function routeOf(name: string, shapes: Shape[]): { step: string; choices: Node[] }[] | undefined {
  let choices: Node[] = shapes
  const steps = choicesAt(shapes, name).length === 0 ? stepsIn(name) : undefined
  const route = []
  if (!steps) return undefined
  for (const [position, step] of steps.entries()) {
    if (step === APPEND && !takesList(choices)) return undefined
    if (step !== APPEND || position < steps.length - 1) choices = choicesAt(choices, step || '0')
    if (choices.length === 0) return undefined
    route.push({ step, choices })
  }
  return route
}

/**
 * Whether a list holds only empty text that none of these choices has a use for, as `tags[]=` does for `integer[]`. A
 * tuple never does, so that each of its positions gets an issue of its own.
 */
function isLeftBlank(plan: Plan, list: unknown[], choices: Node[]): boolean {
  function refusesBlankItem(node: Node): boolean {
    if (node.kind !== 'list') return (domainOf(node) ?? 'array') !== 'array'
    const item = node.items.length === 0 && node.rest
    return !!item && !takesEmptyText(plan, item) && !takesAbsence(plan, item)
  }
  return list.every((item) => item === '') && choices.every(refusesBlankItem)
}

/** Builds the value of a draft whose children have theirs. */
function valueOfDraft({ choices, values, appended, children, isUnnumbered }: Draft, plan: Plan): unknown {
  if (isUnnumbered) return UNNUMBERED
  if (children.size === 0 && appended.length === 0) return values.length === 1 ? values[0] : values.flat()
  const entries = Array.from(children, ([step, { value }]): [string, unknown] => [step, value])
  const isList = takesList(choices) && entries.every(([step]) => isIndex(step))
  if (values.length > 0 || (appended.length > 0 && !isList)) return CLASH
  if (!isList) return Object.fromEntries(entries)
  const list = listFrom(entries, choices)
  for (const item of appended.flat()) list.push(item)
  return list.length > 0 && isLeftBlank(plan, list, choices) ? '' : list
}

/** Whether some key holds a dot or a bracket. Every object is asked this, so it allocates nothing. */
function maySpellPath(input: object): boolean {
  for (const name in input) {
    for (let index = 1; index < name.length; index++) if (name[index] === '.' || name[index] === '[') return true
  }
  return false
}

/** Nests the names that spell a path: `{ 'a.b': 1 }` gives `{ a: { b: 1 } }`. An object without any is not copied. */
export function nestByNames(input: object, shapes: Shape[], plan: Plan): object {
  if (!maySpellPath(input)) return input
  const { read, has } = plan.protection
  const drafts: Draft[] = []
  const draftFor = (choices: Node[]): Draft => {
    drafts.push({ choices, values: [], appended: [], children: new Map(), isUnnumbered: false })
    return drafts[drafts.length - 1]
  }
  const root = draftFor(shapes)
  const result = {}
  let spellsPath = false
  for (const name of [...Object.keys(input), ...Object.getOwnPropertySymbols(input)]) {
    const route = typeof name === 'string' ? routeOf(name, shapes) : undefined
    if (!route || has(input, route[0].step)) {
      setKey(result, name, read(input, name))
      continue
    }
    spellsPath = true
    const value = read(input, name)
    if (holdsNoFile(value)) continue
    const appendsAt = route.findIndex(({ step }) => step === APPEND)
    let draft = root
    for (const { step, choices } of appendsAt < 0 ? route : route.slice(0, appendsAt)) {
      if (!draft.children.has(step)) draft.children.set(step, draftFor(choices))
      draft = draft.children.get(step) as Draft
    }
    if (appendsAt < 0) draft.values.push(value)
    else if (appendsAt === route.length - 1) draft.appended.push(value)
    else draft.isUnnumbered = true
  }
  // Each comes after its parent, so no depth needs recursion.
  for (const draft of drafts.slice(1).reverse()) draft.value = valueOfDraft(draft, plan)
  for (const [step, { value }] of root.children) setKey(result, step, value)
  return spellsPath ? result : input
}

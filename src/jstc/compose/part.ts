import { standInOf } from '../definition/link.js'
import { chainOf, choicesOf, notesOf } from '../inspect/choices.js'
import { DEFAULT_SETTINGS, parseCarefully } from '../parse/careful.js'
import type { Default } from '../tree/effects.js'
import { type Field, mapParts, type Node, type Shape } from '../tree/node.js'
import { print } from '../tree/print.js'
import { unwrap } from '../tree/survey.js'
import { insideOf, isType, nestedPlanOf } from '../type/inside.js'
import { createPlainChecker } from '../type/plain.js'
import type { Type, Validation } from '../type/type.js'
import { formOf } from './form.js'
import { outlineOf, readOutline } from './outline.js'

/** A definition, or a part of one, as the CLI needs it in order to make options of it. */
export interface Part {
  /** Checks the part's input. It prints as a plain expression, without defaults, refinements and transforms. */
  type: Type
  description?: string | undefined
  deprecated?: boolean | string | undefined
  /** Gives the input that stands in when the part is absent, anew at each call. */
  defaultInput?: (() => unknown) | undefined
  isDefaultFixed: boolean
  /** Whether there is a refinement, transform, message or other schema at or below it. */
  runsCode: boolean
  /** Whether there is a refinement of this very part. */
  isRefined: boolean
  /** As `tryParse` of a parser with default options. */
  parse(value: unknown): Validation<unknown>
  /** The keys of a single shape, or of any shape in the union that `partOf` was given. `optional` is about `?`; a key with a default says so in its part. */
  members(): { key: string; optional: boolean; part: Part }[] | undefined
}

const plainCopies = /* @__PURE__ */ new WeakMap<Node, Node>()

function withoutEffects(node: Node): Node {
  if (node.kind === 'effect') return withoutEffects(node.of)
  if (node.kind !== 'ref' || node.name !== undefined) return mapParts(node, withoutEffects)
  if (!plainCopies.has(node.of)) plainCopies.set(node.of, withoutEffects(node.of))
  return { ...node, of: plainCopies.get(node.of) as Node }
}

function runsCode(root: Node): boolean {
  const nodes = new Set([root])
  for (const node of nodes) {
    const nested = nestedPlanOf(node)
    if (nested) nodes.add(nested.root)
    else if (node.kind === 'leaf' && node.foreign) return true
    if (node.kind === 'effect' && node.action.form !== 'withDefault') return true
    if (node.kind === 'note' && node.notes.message !== undefined) return true
    if (node.kind === 'ref') nodes.add(node.of)
    mapParts(node, (part) => nodes.add(part) && part)
  }
  return false
}

function defaultOf(node: Node): Default | undefined {
  const standIn = standInOf(node)
  const nested = standIn && nestedPlanOf(standIn)
  return nested ? defaultOf(nested.root) : standIn?.kind === 'effect' ? (standIn.action as Default) : undefined
}

function membersOf(owner: Type, written: Node): ReturnType<Part['members']> {
  const node = unwrap(written)
  if (node.kind === 'effect') return node.action.form === 'transform' ? undefined : membersOf(owner, node.of)
  if (node.kind === 'leaf' && isType(node.foreign?.schema)) return wholeOf(node.foreign.schema).members()
  if (node.kind !== 'shape' || node.isRecord) return undefined
  const memberOf = ({ key, optional, absence, of }: Field) => {
    const part = partAt(owner, of, !optional)
    return { key: key as string, optional: optional || (absence === 'filled' && !part.defaultInput), part }
  }
  return node.fields.filter(({ key }) => typeof key === 'string').map(memberOf)
}

/** The part for a node of `owner`'s plan. */
function partAt(owner: Type, node: Node, mayDefault: boolean): Part {
  const { link, typeOf } = insideOf(owner)
  const type = Object.assign(typeOf(node), { toString: () => print(withoutEffects(node)) })
  const fallback = mayDefault ? defaultOf(node) : undefined
  return {
    type,
    ...notesOf(node),
    defaultInput: fallback?.create,
    isDefaultFixed: fallback?.isFixed ?? false,
    runsCode: runsCode(node),
    isRefined: chainOf(node).some((layer) => layer.kind === 'effect' && layer.action.form === 'refine'),
    parse: (value) => parseCarefully(link().plan, node, value, DEFAULT_SETTINGS),
    members: () => membersOf(owner, node),
  }
}

/** The keys of all the shapes in a union. One that some of them lack, or fill in, is optional. */
function membersOfAny(owner: Type, shapes: Shape[]): ReturnType<Part['members']> {
  const fields = shapes.flatMap((shape) => shape.fields)
  return [...new Set(fields.map(({ key }) => key))]
    .filter((key) => typeof key === 'string')
    .map((key) => {
      const namesakes = fields.filter((field) => field.key === key)
      const members = [...new Map(namesakes.map(({ of }) => [runsCode(of) ? of : print(of), of])).values()]
      const part = partAt(owner, members.length > 1 ? { kind: 'union', members } : members[0], false)
      const optional =
        namesakes.length < shapes.length || namesakes.some((field) => field.optional || field.absence === 'filled')
      return { key, optional, part }
    })
}

function rootOf(type: Type): Part {
  const whole = wholeOf(type)
  const { root } = insideOf(type).link().plan
  const shapes = choicesOf([root]).filter((node) => node.kind === 'shape')
  if (shapes.length < 2) return whole
  return { ...whole, isRefined: whole.runsCode, members: () => membersOfAny(type, shapes) }
}

const wholeOf = (type: Type): Part => partAt(type, insideOf(type).link().plan.root, true)

/** Takes apart any base that `extend` takes. Anything else is a `DefinitionError` that names `functionName`. */
export function partOf(definition: unknown, functionName: string): Part {
  const outline = outlineOf(definition, functionName)
  // An outline of a `Type` has nothing left to read, and keeps that type's checker.
  if (isType(definition) && outline.kind === 'shape') return rootOf(insideOf(definition).typeOf(outline))
  if (isType(definition)) return rootOf(definition)
  return rootOf(createPlainChecker().type(formOf(functionName, definition, (reader) => readOutline(outline, reader))))
}

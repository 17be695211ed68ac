import { isStandardSchema } from '../../common/standard-schema.js'
import { outlineOf, readOutline } from '../api/builders/outline.js'
import type { Type, Validation } from '../api/type.js'
import { isPlainObject } from '../definition/builtins/brands.js'
import { compose, type JSTypeOrArray } from '../definition/composed.js'
import type { Default, Notes } from '../definition/tree/effects.js'
import { type Field, mapParts, type Node, type Shape, unionOf } from '../definition/tree/node.js'
import { print } from '../definition/tree/print.js'
import { nodesIn, reaches, unwrap } from '../definition/tree/survey.js'
import { DEFAULT_SETTINGS, parseCarefully } from '../engine/walk/parse/careful.js'
import { type Inside, insideOf, isType } from '../plan/inside.js'
import { defaultNodeOf } from '../plan/link.js'
import { chainOf, choicesOf, isConverting, layersThroughTypes, nestedOf, notesIn } from '../plan/queries.js'
import { createPlainChecker, type PlainChecker } from './plain.js'
import { type Profile, profileAt } from './profile.js'

/** A key of a shape. `optional` is about `?`; a key with a default says so in its part. */
export interface Member {
  key: string
  optional: boolean
  part: Part
}

const plainCopies = /* @__PURE__ */ new WeakMap<Node, Node>()

function withoutEffects(node: Node): Node {
  if (node.kind === 'effect' || node.kind === 'note') return withoutEffects(node.of)
  if (node.kind !== 'ref' || node.name !== undefined) return mapParts(node, withoutEffects)
  if (!plainCopies.has(node.of)) plainCopies.set(node.of, withoutEffects(node.of))
  return { ...node, of: plainCopies.get(node.of) as Node }
}

function runsCode(root: Node): boolean {
  const next = (node: Node): readonly Node[] => (node.kind === 'leaf' ? layersThroughTypes(node) : nodesIn(node))
  return reaches(root, next, (node) => {
    if (node.kind === 'leaf') return isConverting(node)
    if (node.kind === 'effect') return node.action.builder !== 'withDefault'
    return node.kind === 'note' && node.notes.message !== undefined
  })
}

function defaultOf(node: Node): Default | undefined {
  const defaultNode = defaultNodeOf(node)
  if (defaultNode?.kind === 'effect') return defaultNode.action as Default
  return defaultNode && defaultOf(layersThroughTypes(defaultNode)[0])
}

/**
 * A definition, or a part of one, as the CLI needs it in order to make options of it. A program has a part for each of
 * its options and runs few of them, so what only a run needs is worked out when it is asked for.
 */
export class Part {
  /** Gives the input that stands in when the part is absent, anew at each call. */
  readonly defaultInput: (() => unknown) | undefined
  readonly isDefaultFixed: boolean
  readonly #owner: Inside
  readonly #node: Node
  /** Set if it is a whole union of several shapes. */
  readonly #shapes: Shape[] | undefined

  /** `node` is of `owner`'s plan. */
  constructor(owner: Inside, node: Node, mayDefault: boolean, shapes?: Shape[]) {
    const found = mayDefault ? defaultOf(node) : undefined
    this.defaultInput = found?.create
    this.isDefaultFixed = found?.isFixed ?? false
    this.#owner = owner
    this.#node = node
    this.#shapes = shapes
  }

  /** A new type that checks the part's input, and prints as the part does. */
  toType(): Type {
    const type = this.#owner.typeOf(this.#node)
    type.toString = () => this.toString()
    return type
  }

  /** As a plain expression, without defaults, refinements and transforms. */
  toString(): string {
    return print(withoutEffects(this.#node))
  }

  /** What its annotations say. */
  notes(): Omit<Notes, 'message'> {
    return notesIn(chainOf(this.#node))
  }

  profile(): Profile {
    return profileAt(this.#node, this.#owner.passes)
  }

  /** Whether it has no default, or one that linking has held to all of it, as no refinement or `allOf` is around that. */
  isDefaultVerified(): boolean {
    const node = unwrap(this.#node)
    return !this.defaultInput || (node.kind === 'effect' && node.action.builder === 'withDefault')
  }

  /** Whether there is a refinement, transform, message or other schema at or below it. */
  runsCode(): boolean {
    return runsCode(this.#node)
  }

  /** Whether there is a refinement of this very part. */
  isRefined(): boolean {
    if (this.#shapes) return this.runsCode()
    return chainOf(this.#node).some((layer) => layer.kind === 'effect' && layer.action.builder === 'refine')
  }

  /** As `tryParse` of a parser with default options. */
  parse(value: unknown): Validation<unknown> {
    return parseCarefully(this.#owner.link().plan, this.#node, value, DEFAULT_SETTINGS)
  }

  /** The keys of a single shape, or of any shape in the union that `partOf` was given. */
  members(): Member[] | undefined {
    return this.#shapes ? membersOfAny(this.#owner, this.#shapes) : membersOf(this.#owner, this.#node)
  }
}

function membersOf(owner: Inside, written: Node): Member[] | undefined {
  const node = unwrap(written)
  if (node.kind === 'effect') return node.action.builder === 'transform' ? undefined : membersOf(owner, node.of)
  const nested = nestedOf(node)
  if (nested && !nested.parser) return membersOf(nested, nested.link().plan.root)
  if (node.kind !== 'shape' || node.isRecord) return undefined
  const memberOf = ({ key, optional, absence, of }: Field): Member => {
    const part = new Part(owner, of, !optional)
    return { key: key as string, optional: optional || (absence === 'filled' && !part.defaultInput), part }
  }
  return node.fields.filter(({ key }) => typeof key === 'string').map(memberOf)
}

/** The keys of all the shapes in a union. One that some of them lack, or fill in, is optional. */
function membersOfAny(owner: Inside, shapes: Shape[]): Member[] {
  const fields = shapes.flatMap((shape) => shape.fields)
  return [...new Set(fields.map(({ key }) => key))]
    .filter((key) => typeof key === 'string')
    .map((key) => {
      const sameKey = fields.filter((field) => field.key === key)
      const members = [...new Map(sameKey.map(({ of }) => [runsCode(of) ? of : print(of), of])).values()]
      const part = new Part(owner, members.length > 1 ? unionOf(members) : members[0], false)
      const optional =
        sameKey.length < shapes.length || sameKey.some((field) => field.optional || field.absence === 'filled')
      return { key, optional, part }
    })
}

/** It has no names of its own, so every definition can share it. */
let checker: PlainChecker | undefined

function typeOfBase(definition: unknown, functionName: string): Type {
  checker ??= createPlainChecker()
  if (isPlainObject(definition) && !isStandardSchema(definition)) return checker.type(definition as JSTypeOrArray)
  const outline = outlineOf(definition, functionName)
  // An outline of a `Type` has nothing left to read, and keeps that type's checker.
  if (isType(definition)) return outline.kind === 'shape' ? insideOf(definition).typeOf(outline) : definition
  return checker.type(compose(functionName, definition, (reader) => readOutline(outline, reader)))
}

/** Takes apart any base that `extend` takes. Anything else is a `DefinitionError` that names `functionName`. */
export function partOf(definition: unknown, functionName: string): Part {
  const owner = insideOf(typeOfBase(definition, functionName))
  const { root } = owner.link().plan
  const shapes = choicesOf([root]).filter((node) => node.kind === 'shape')
  return new Part(owner, root, true, shapes.length > 1 ? shapes : undefined)
}

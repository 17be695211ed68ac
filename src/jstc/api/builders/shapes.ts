import { quote } from '../../../common/quote.js'
import { isStandardSchema } from '../../../common/standard-schema.js'
import { didYouMean, suggest } from '../../../common/suggest.js'
import { valuesOf } from '../../base/containers.js'
import { type Dictionary, each, filter, isArray, map, SafeMap, some } from '../../base/intrinsics.js'
import { isPlainObject } from '../../definition/builtins/brands.js'
import { type Composed, compose, type JSTypeOrArray } from '../../definition/composed.js'
import { readShape } from '../../definition/read.js'
import { type Field, mapParts, type Node, type Shape } from '../../definition/tree/node.js'
import { endsOf, layersOf } from '../../definition/tree/survey.js'
import type { AbsenceIn } from '../../inference/builders.js'
import type { Completing, Definition } from '../../inference/completion.js'
import type { Derive, SureKeys } from '../../inference/derived.js'
import type { KeysOf } from '../../inference/infer.js'
import { mustBe, refuserFor } from '../arguments.js'
import type { Type } from '../type.js'
import { A_DEFINITION, assertArgument } from './arguments.js'
import { fieldsOfAll, mapShapes, outlineOf, readOutline, shapesIn, unread, whenRead } from './outline.js'

// One shape from another. Over a union of shapes, each of these applies to every member.

/** A shape, a `Type` of one, a result of these functions, or an array of them that means any of its members. */
export type Base = { readonly [key: string]: Definition } | Type | Composed | readonly Definition[]

/** A base that is known to have these keys. */
type Having<Key extends string> = [Extract<Key, `${string}?`>] extends [never]
  ? Type<Record<Key, unknown>> | Readonly<Record<Key, JSTypeOrArray>>
  : never

/**
 * Unless type arguments are given, this is no list that a call could have. The compiler then leaves its overload out of
 * an error, which so names just the wrong key and those on offer.
 */
type KeysFirst<Key, B> = string extends Key ? [never, never, never] : [base: B, keys: readonly NoInfer<Key>[]]

const derived = (builder: string, base: unknown, outline: Node): never =>
  compose(builder, base, (reader) => readOutline(outline, reader))

/** The outline of a base that has no refinement of the whole, whose predicate would meet data it was not written for. */
function unrefinedOutlineOf(base: unknown, builder: string): Node {
  const outline = outlineOf(base, builder)
  const isRefinement = (node: Node): boolean => node.kind === 'effect' && node.action.builder === 'refine'
  if (
    some(
      endsOf(outline, (node) => node.kind !== 'shape' && !isRefinement(node)),
      isRefinement,
    )
  ) {
    refuserFor(builder)(
      `the base has a refinement of the whole, which may need every key; call ${builder}() first, then refine().`,
    )
  }
  return outline
}

/** A test for the fields that `keys` names. A key that no shape of the outline has is refused. */
export function selectorOf(outline: Node, keys: unknown, builder: string): (field: Field) => boolean {
  const refuse = refuserFor(builder)
  if (!isArray(keys)) return refuse(mustBe('keys', 'an array', keys))
  const isSelected = new SafeMap<unknown, boolean>()
  each(fieldsOfAll(shapesIn(outline)), ({ key }) => isSelected.set(key, false))
  map(keys, (given) => {
    const key = typeof given === 'number' ? `${given}` : given
    if (isSelected.has(key)) return isSelected.set(key, true)
    if (typeof key !== 'string' && typeof key !== 'symbol')
      refuse(mustBe('each key', 'a string, number or symbol', key))
    const text = String(key)
    const withoutMark = text.slice(0, -1)
    const likely = isSelected.has(withoutMark) ? withoutMark : suggest(text, [...isSelected.keys()].map(String))
    return refuse(`the base has no key ${quote(text)}.${didYouMean(likely)}`)
  })
  return ({ key }) => isSelected.get(key) === true
}

const withFields = (outline: Node, change: (fields: Field[]) => Field[]): Node =>
  mapShapes(outline, (shape) => ({ ...shape, fields: change(shape.fields) }))

/** An outline with the fields that `keys` names, or all, changed. */
function changeFields(outline: Node, keys: unknown, builder: string, change: (field: Field) => Field): Node {
  const isSelected = keys === undefined ? () => true : selectorOf(outline, keys, builder)
  return withFields(outline, (fields) => map(fields, (field) => (isSelected(field) ? change(field) : field)))
}

/** A node without the defaults for the value as a whole. Those of its parts stay. */
export function withoutDefault(root: Node): Node {
  const stripped = new SafeMap<Node, Node>()
  function create(node: Node): Node {
    if (node.kind === 'ref') return { ...node, of: strip(node.of) }
    if (node.kind === 'effect')
      return node.action.builder === 'withDefault' ? strip(node.of) : { ...node, of: strip(node.of) }
    return layersOf(node).length > 0 ? mapParts(node, strip) : node
  }
  function strip(node: Node): Node {
    if (!stripped.has(node))
      stripped.set(node, whenRead(node, node.kind === 'leaf' && node !== root ? withoutDefault : create))
    return stripped.get(node) as Node
  }
  return create(root)
}

function joined(base: Shape, more: Shape): Shape {
  // A key that is replaced keeps its place.
  const fields = new SafeMap<Field['key'], Field>()
  each(fieldsOfAll([base, more]), (field) => fields.set(field.key, field))
  const { exact, rest } = more.exact || more.rest ? more : base
  return { kind: 'shape', fields: valuesOf(fields), exact, rest }
}

/**
 * The keys of both shapes. Where both have a key, `more` wins.
 *
 * @example
 * extend({ id: 'uuid' }, { 'note?': 'string' })
 */
export function extend<const B extends Base, const More extends Base>(
  base: Completing<B, Base>,
  more: Completing<More, Base>,
): Derive<'extend', readonly [B, More], never, AbsenceIn<B>> {
  const outline = outlineOf(base, 'extend')
  const additions = outlineOf(more, 'extend')
  return derived(
    'extend',
    base,
    mapShapes(outline, (shape) => mapShapes(additions, (addition) => joined(shape, addition))),
  )
}

/** The shape with only these keys, which are written without `?`. */
export function pick<const B extends Base, const Key extends KeysOf<B> | keyof SureKeys<B>>(
  base: Completing<B, Base>,
  keys: readonly Key[],
): Derive<'pick', B, Key, AbsenceIn<B>>
/** The same, with type arguments given keys first. */
export function pick<const Key extends string, const B extends Base & Having<Key>>(
  ...args: KeysFirst<Key, B>
): Derive<'pick', B, Key, AbsenceIn<B>>
export function pick(base: unknown, keys: unknown): unknown {
  const outline = unrefinedOutlineOf(base, 'pick')
  const isSelected = selectorOf(outline, keys, 'pick')
  return derived(
    'pick',
    base,
    withFields(outline, (fields) => filter(fields, isSelected)),
  )
}

/** The shape without these keys, which are written without `?`. */
export function omit<const B extends Base, const Key extends KeysOf<B> | keyof SureKeys<B>>(
  base: Completing<B, Base>,
  keys: readonly Key[],
): Derive<'omit', B, Key, AbsenceIn<B>>
/** The same, with type arguments given keys first. */
export function omit<const Key extends string, const B extends Base & Having<Key>>(
  ...args: KeysFirst<Key, B>
): Derive<'omit', B, Key, AbsenceIn<B>>
export function omit(base: unknown, keys: unknown): unknown {
  const outline = unrefinedOutlineOf(base, 'omit')
  const isSelected = selectorOf(outline, keys, 'omit')
  return derived(
    'omit',
    base,
    withFields(outline, (fields) => filter(fields, (field) => !isSelected(field))),
  )
}

/** The shape with every key optional and without its default, so that a patch never resets a field. */
export function partial<const B extends Base>(
  base: Completing<B, Base>,
): Derive<'partial', B, PropertyKey, AbsenceIn<B>>
/** The shape with these keys optional and without their defaults. */
export function partial<const B extends Base, const Key extends KeysOf<B> | keyof SureKeys<B>>(
  base: Completing<B, Base>,
  keys: readonly Key[],
): Derive<'partial', B, Key, AbsenceIn<B>>
/** The same, with type arguments given keys first. */
export function partial<const Key extends string, const B extends Base & Having<Key>>(
  ...args: KeysFirst<Key, B>
): Derive<'partial', B, Key, AbsenceIn<B>>
export function partial(base: unknown, keys?: unknown): unknown {
  const loosen = ({ key, of }: Field): Field => ({
    key,
    optional: true,
    absence: 'stated',
    of: whenRead(of, withoutDefault),
  })
  return derived('partial', base, changeFields(unrefinedOutlineOf(base, 'partial'), keys, 'partial', loosen))
}

/** The shape with every key required, and not `undefined`. A default still stands in. */
export function required<const B extends Base>(
  base: Completing<B, Base>,
): Derive<'required', B, PropertyKey, AbsenceIn<B>>
/** The shape with these keys required, and not `undefined`. A default still stands in. */
export function required<const B extends Base, const Key extends KeysOf<B> | keyof SureKeys<B>>(
  base: Completing<B, Base>,
  keys: readonly Key[],
): Derive<'required', B, Key, AbsenceIn<B>>
/** The same, with type arguments given keys first. */
export function required<const Key extends string, const B extends Base & Having<Key>>(
  ...args: KeysFirst<Key, B>
): Derive<'required', B, Key, AbsenceIn<B>>
export function required(base: unknown, keys?: unknown): unknown {
  const tighten = (field: Field): Field => ({ ...field, optional: false, absence: 'stated' })
  return derived('required', base, changeFields(outlineOf(base, 'required'), keys, 'required', tighten))
}

/** A shape that also refuses keys it does not list. Nested shapes are not affected. */
export function exact<const B extends Base>(base: Completing<B, Base>): Derive<'exact', B, never, AbsenceIn<B>> {
  const close = (shape: Shape): Shape => ({ ...shape, exact: true, rest: undefined })
  // Its base is looked at only when it is read, so a checker's level decides what becomes of a bad one.
  return compose('exact', base, (reader) =>
    isPlainObject(base) && !isStandardSchema(base)
      ? close(readShape(base as Dictionary, reader.read))
      : readOutline(mapShapes(outlineOf(base, 'exact'), close), reader),
  )
}

/** A shape whose other keys must have values that match `definition`. A parser keeps them. */
export function withRest<const B extends Base, const Rest extends Definition>(
  base: Completing<B, Base>,
  definition: Completing<Rest>,
): Derive<'withRest', readonly [B, Rest], never, AbsenceIn<B>> {
  assertArgument('withRest', 'definition', definition, A_DEFINITION)
  const open = (shape: Shape): Shape => ({ ...shape, exact: false, rest: unread(definition) })
  return derived('withRest', base, mapShapes(outlineOf(base, 'withRest'), open))
}

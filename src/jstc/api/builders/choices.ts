import { escapeControls } from '../../../common/quote.js'
import {
  each,
  exec,
  filter,
  hasOwn,
  isArray,
  isFiniteNumber,
  join,
  keys,
  map,
  push,
  SafeMap,
} from '../../base/intrinsics.js'
import { isObject, isPlainObject, kindOf } from '../../definition/builtins/brands.js'
import { keywords, leaf, literalLeaf, NEVER } from '../../definition/builtins/keywords.js'
import { compose } from '../../definition/composed.js'
import { type Domain, intersectionOf, type Leaf, type Literal, type Node, unionOf } from '../../definition/tree/node.js'
import { printPlain } from '../../definition/tree/print.js'
import type { AbsenceIn, Built } from '../../inference/builders.js'
import type { Completing, Definition } from '../../inference/completion.js'
import { allOfSchemaOf } from '../../json-schema/intersection-cases.js'
import { enumOf } from '../../json-schema/keywords.js'
import { mustBe, refuserFor } from '../arguments.js'
import { A_DEFINITION, assertArgument } from './arguments.js'

type Primitive = string | number | bigint | boolean | symbol | null | undefined

/** How many values an issue lists. */
const MAX_LISTED = 20

const ESCAPES: Record<string, string> = { '\n': '\\n', '\r': '\\r', '\t': '\\t', "'": "\\'", '\\': '\\\\' }

/** A primitive as an expression would spell it. */
export function printPrimitive(value: Primitive): string {
  if (typeof value !== 'string') return typeof value === 'bigint' ? printPlain(value) : String(value)
  const text = join(
    map(value, (unit) => (hasOwn(ESCAPES, unit) ? ESCAPES[unit] : unit)),
    '',
  )
  return `'${exec(/[^ -~]/, text) ? escapeControls(text) : text}'`
}

/** The leaf for literals of one type. */
function literalsLeaf(literals: Literal[]): Leaf {
  if (literals.length === 1) return literalLeaf(literals[0], printPrimitive(literals[0]))
  const allowed = new SafeMap<unknown, true>()
  each(literals, (literal) => allowed.set(literal, true))
  const texts = map(literals, printPrimitive)
  const listed = filter(
    map(texts, (text, index) => index < MAX_LISTED && index < texts.length - 1 && text),
    (text) => text,
  ) as string[]
  const last = texts.length - listed.length > 1 ? `${texts.length - listed.length} more` : texts[texts.length - 1]
  const inJSON = filter(literals, (literal) =>
    typeof literal === 'number' ? isFiniteNumber(literal) : typeof literal !== 'bigint',
  )
  const json = (): ReturnType<typeof enumOf> | undefined => (inJSON.length > 0 ? enumOf(inJSON) : undefined)
  const node = leaf(join(texts, ' | '), typeof literals[0] as Domain, (value) => allowed.has(value), json)
  return { ...node, expected: `${join(listed, ', ')} or ${last}`, literals }
}

/** A numeric member `A = 1` also leaves the entry `1: 'A'` in its enum. */
function valuesOfEnum(members: Record<string, unknown>): unknown[] {
  const isReverseName = (key: string, value = members[key]): boolean =>
    typeof value === 'string' && typeof members[value] === 'number' && `${members[value]}` === key
  return map(
    filter(keys(members), (key) => !isReverseName(key)),
    (key) => members[key],
  )
}

/**
 * One of a list of primitives, which are taken as they are and not as expressions; or one of an enum's values.
 *
 * @example
 * oneOf(['small', 'large'])
 */
export function oneOf<const Values extends readonly Primitive[] | { readonly [name: string]: Primitive }>(
  values: Values,
): Built<'oneOf', never, Values extends readonly unknown[] ? Values[number] : Values[keyof Values]> {
  const refuse = refuserFor('oneOf')
  const given = isArray(values)
    ? values
    : isPlainObject(values)
      ? valuesOfEnum(values)
      : refuse(mustBe('values', 'an array or an enum', values))
  const seen = new SafeMap<unknown, true>()
  const byType = new SafeMap<string, Literal[]>()
  const members: Node[] = []
  map(given, (value: unknown) => {
    if (isObject(value) || typeof value === 'function') refuse(`every value must be a primitive, got ${kindOf(value)}.`)
    if (seen.has(value)) return
    seen.set(value, true)
    const kind = kindOf(value)
    if (kind === 'null' || kind === 'undefined') push(members, keywords.get(kind) as Node)
    else if (kind === 'symbol')
      push(
        members,
        leaf(String(value), 'other', (found) => found === value),
      )
    else if (byType.has(kind)) push(byType.get(kind) as Literal[], value as Literal)
    else byType.set(kind, [value as Literal])
  })
  const leaves: Node[] = []
  byType.forEach((literals) => {
    push(leaves, literalsLeaf(literals))
  })
  each(members, (member) => push(leaves, member))
  const node: Node = leaves.length > 1 ? unionOf(leaves) : (leaves[0] ?? NEVER)
  return compose('oneOf', values, () => node)
}

function composeMembers(builder: string, definitions: readonly unknown[], nodeOf: (members: Node[]) => Node): never {
  if (definitions.length === 0) refuserFor(builder)('give at least one definition.')
  each(definitions, (definition) => assertArgument(builder, 'each argument', definition, A_DEFINITION))
  return compose(builder, definitions, ({ read }) => {
    const members = map(definitions, (definition) => read(definition))
    return members.length > 1 ? nodeOf(members) : members[0]
  })
}

/** What matches every one of the definitions. A parser keeps the keys of them all. */
export function allOf<const D extends readonly Definition[]>(
  ...definitions: Completing<D, readonly Definition[]>
): Built<'allOf', D, never, AbsenceIn<D>> {
  return composeMembers('allOf', definitions, (members) => intersectionOf(members, allOfSchemaOf))
}

/**
 * A union in which the first member that passes gives a parser's result, even if a later one would drop fewer keys.
 *
 * @example
 * firstOf({ id: 'integer' }, 'Record<string, unknown>')
 */
export function firstOf<const D extends readonly Definition[]>(
  ...definitions: Completing<D, readonly Definition[]>
): Built<'firstOf', D, never, AbsenceIn<D>> {
  return composeMembers('firstOf', definitions, (members) => unionOf(members, true))
}

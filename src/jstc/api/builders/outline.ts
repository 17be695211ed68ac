import { isStandardSchema } from '../../../common/standard-schema.js'
import { isOfAnotherVersion, twoVersionsMessage } from '../../../common/version.js'
import { valuesOf } from '../../base/containers.js'
import { DefinitionError } from '../../base/errors.js'
import {
  each,
  every,
  flatMap,
  hasOwn,
  isArray,
  map,
  push,
  SafeMap,
  SafeWeakMap,
  uncurry,
} from '../../base/intrinsics.js'
import { isPlainObject, kindOf } from '../../definition/builtins/brands.js'
import { NEVER } from '../../definition/builtins/keywords.js'
import { type DefinitionReader, isComposed, readComposed, shapeOf } from '../../definition/composed.js'
import { readShape } from '../../definition/read.js'
import {
  type Field,
  intersectionOf,
  type Leaf,
  MAX_LEVELS,
  mapParts,
  type Name,
  type Node,
  type Ref,
  type Shape,
  unionOf,
} from '../../definition/tree/node.js'
import { print } from '../../definition/tree/print.js'
import { endsOf, hasDefault } from '../../definition/tree/survey.js'
import { insideOf, isType } from '../../plan/inside.js'
import { nodesFrom } from '../../plan/queries.js'
import type { Registry } from '../../plan/registry.js'
import { noteOf } from './note.js'

// An outline is a base as `extend` and its kin see it: shapes, under any unions, annotations, defaults and refinements.
// No checker is known yet, so the definitions of its fields are still unread.

interface Unread extends Leaf {
  definition: unknown
  /** What is to be done with its node. */
  afterwards: ((node: Node) => Node) | undefined
}

export const unread = (definition: unknown): Unread => ({ ...NEVER, text: '…', definition, afterwards: undefined })
const isUnread = (node: Node): node is Unread => hasOwn(node, 'definition')

/** The definition that a node of an outline stands for, if that is still as its author wrote it. */
export const writtenAs = (node: Node): unknown => (isUnread(node) && !node.afterwards ? node.definition : undefined)

/** `change` applied to a node, now or once it is read. */
export function whenRead(node: Node, change: (node: Node) => Node): Node {
  if (!isUnread(node)) return change(node)
  const { afterwards } = node
  return { ...node, afterwards: (read) => whenRead(afterwards ? afterwards(read) : read, change) } as Unread
}

/** The node of an outline, with its definitions read. */
export function readOutline(node: Node, reader: DefinitionReader, key?: Field['key']): Node {
  if (isUnread(node)) {
    const read = reader.read(node.definition, key)
    return node.afterwards ? whenRead(read, node.afterwards) : read
  }
  if (hasDefault(node)) reader.linkEarly()
  if (node.kind !== 'shape') return mapParts(node, (part) => readOutline(part, reader, key))
  const fields = map(node.fields, (field) => ({ ...field, of: readOutline(field.of, reader, field.key) }))
  return { ...node, fields, rest: node.rest && readOutline(node.rest, reader) }
}

const deref = /* @__PURE__ */ (() =>
  uncurry<(ref: WeakRef<Registry>) => Registry | undefined>(globalThis.WeakRef?.prototype.deref))()

/** For each registry, the copies of its nodes whose names stay its own, and the registries that use them. */
const boundCopies = /* @__PURE__ */ new SafeWeakMap<
  Registry,
  { copies: SafeWeakMap<Node, Node>; users: SafeWeakMap<Registry, true> }
>()

/** A copy of a `Type`'s node whose names keep the meaning that they have in `owner`, wherever it is used. */
export function bindNames(node: Node, owner: Registry): Node {
  const bound = boundCopies.get(owner) ?? { copies: new SafeWeakMap(), users: new SafeWeakMap() }
  boundCopies.set(owner, bound)

  function lookUp(name: Name, user: Registry | undefined): Leaf | Ref {
    if (user === owner) return owner.resolve(name)
    if (user && !bound.users.has(user)) {
      // Weakly, so that a lasting checker does not keep every passing one alive.
      const follower = new WeakRef(user)
      bound.users.set(user, true)
      push(owner.listeners, () => {
        bound.users = new SafeWeakMap()
        deref(follower)?.invalidate()
      })
    }
    return copy(owner.resolve(name)) as Leaf | Ref
  }

  function copy(original: Node): Node {
    let copied = bound.copies.get(original)
    if (copied) return copied
    if (original.kind === 'ref') copied = { ...original, of: copy(original.of) }
    else if (original.kind !== 'name' || original.lookUp) copied = mapParts(original, copy)
    else copied = { ...original, lookUp: (user) => lookUp(original, user as Registry | undefined) }
    bound.copies.set(original, copied)
    return copied
  }

  return copy(node)
}

export function shapesIn(outline: Node): Shape[] {
  return endsOf(outline, (node) => node.kind !== 'shape') as Shape[]
}

export function fieldsOfAll(shapes: Shape[]): Field[] {
  return flatMap(shapes, ({ fields }) => fields)
}

/** The one shape that has the keys of several. */
function intersect(shapes: Shape[]): Shape {
  const fields = new SafeMap<Field['key'], Field>()
  each(fieldsOfAll(shapes), (field) => {
    const earlier = fields.get(field.key)
    if (!earlier || earlier === field) fields.set(field.key, field)
    else {
      const stricter = earlier.optional ? field : earlier
      fields.set(field.key, { ...stricter, of: intersectionOf([earlier.of, field.of]) })
    }
  })
  return shapeOf(valuesOf(fields))
}

/** The outline of a base. Anything else is a `DefinitionError` that names `builder`. */
export function outlineOf(base: unknown, builder: string): Node {
  const outlines = new SafeMap<unknown, Node>()
  let depth = 0

  function refuse(found: string): never {
    throw new DefinitionError(`${builder}() needs a plain object, a Type of one or a union of them, got ${found}.`)
  }

  function nodeOf(definition: unknown): Node {
    if (isType(definition)) {
      const { written, registry } = insideOf(definition)
      return 'kind' in written ? bindNames(written, registry) : refuse('an invalid Type')
    }
    if (isStandardSchema(definition)) {
      if (isOfAnotherVersion(definition)) throw new DefinitionError(`${builder}: ${twoVersionsMessage('definition')}`)
      refuse('a parser or a schema of another library; for a parser, pass parser.definition')
    }
    if (isComposed(definition)) return readComposed(definition, { read: unread, linkEarly() {} })
    if (isArray(definition) && definition.length > 0) return unionOf(map(definition, unread))
    if (isPlainObject(definition)) return readShape(definition, unread)
    return refuse(
      typeof definition === 'string' ? 'an expression; for a name, pass checker.type(name)' : kindOf(definition),
    )
  }

  function create(node: Node): Node {
    switch (node.kind) {
      case 'shape':
        return node
      case 'ref':
        return outline(node.of)
      case 'name':
        return outline((node.lookUp as NonNullable<Name['lookUp']>)(undefined))
      case 'union': {
        const flattened = (member: Node): Node[] =>
          member.kind === 'union' && member.isOrdered === node.isOrdered ? member.members : [member]
        const members = nodesFrom(flatMap(map(node.members, outline), flattened), () => [])
        return members.length > 1 ? unionOf(members, node.isOrdered) : members[0]
      }
      case 'note':
        // The examples, the JSON Schema and its name are of the base, and need not fit what is made of it.
        return noteOf(outline(node.of), { ...node.notes, examples: undefined, jsonSchema: undefined, id: undefined })
      case 'effect':
        return node.action.builder === 'transform' ? refuse('a transform') : { ...node, of: outline(node.of) }
      case 'intersection': {
        const members = map(node.members, outline)
        const areOpenShapes = every(members, (member) => member.kind === 'shape' && !member.exact && !member.rest)
        return areOpenShapes ? intersect(members as Shape[]) : refuse('an allOf whose members are not all plain shapes')
      }
      case 'leaf':
        return isUnread(node) ? outline(nodeOf(node.definition)) : refuse(node.text)
      case 'foreign':
        return outline(nodeOf(node.schema))
      case 'range':
      case 'list':
      case 'collection':
        return refuse(print(node))
    }
  }

  function outline(node: Node): Node {
    const identity = isUnread(node) ? node.definition : node
    if (++depth > 4 * MAX_LEVELS) refuse('a definition that holds itself')
    if (!outlines.has(identity)) outlines.set(identity, create(node))
    depth--
    return outlines.get(identity) as Node
  }

  return outline(unread(base))
}

/** An outline with each of its shapes replaced. */
export const mapShapes = (outline: Node, change: (shape: Shape) => Node): Node =>
  outline.kind === 'shape' ? change(outline) : mapParts(outline, (part) => mapShapes(part, change))

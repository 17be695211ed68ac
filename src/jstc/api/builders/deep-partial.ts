import { valuesOf } from '../../base/containers.js'
import { each, map, SafeMap, some } from '../../base/intrinsics.js'
import { compose } from '../../definition/composed.js'
import { parseExpression } from '../../definition/expression.js'
import { type ReadingContext, readDefinition } from '../../definition/read.js'
import type { Node, Shape } from '../../definition/tree/node.js'
import type { AbsenceIn } from '../../inference/builders.js'
import type { Completing } from '../../inference/completion.js'
import type { Derive } from '../../inference/derived.js'
import { mapShapes, outlineOf, readOutline, shapesIn } from './outline.js'
import { createPatcher, positionAt, resolverFor, tagLiteralsOf, widestTagKeyOf } from './patch.js'
import type { Base } from './shapes.js'

/** Reads without a checker. Any text that is no expression may yet be registered as a name. */
const PREVIEW: ReadingContext = {
  isRegistered(text) {
    try {
      return !parseExpression(text)
    } catch {
      return true
    }
  },
  nodeOf: () => undefined,
  onName: undefined,
  warn() {},
  linkEarly() {},
}

const composePatch = (base: unknown, outline: Node): never =>
  compose('deepPartial', base, (reader) => readOutline(outline, reader))

/**
 * `partial` at every depth of shapes, for a patch. The items of lists, tuples, sets and maps stay whole, since a patch
 * replaces them, and a union's tag stays required.
 *
 * @example
 * deepPartial({ name: 'string', address: { city: 'string', zip: 'string' } })
 */
export function deepPartial<const B extends Base>(
  base: Completing<B, Base>,
): Derive<'deepPartial', B, never, AbsenceIn<B>> {
  const outline = outlineOf(base, 'deepPartial')
  const preview = (node: Node): Node => readDefinition(composePatch(base, node), PREVIEW)
  // This refuses now all that it can, rather than when a checker reads the result.
  createPatcher(resolverFor(undefined))(preview(outline), positionAt(''))

  const previews = new SafeMap<Shape, Shape>()
  each(shapesIn(outline), (shape) => previews.set(shape, preview(shape) as Shape))
  const tag = widestTagKeyOf(valuesOf(previews))
  const patch = createPatcher()
  const patchShape = (shape: Shape): Node => {
    const hasTag = some(previews.get(shape)?.fields ?? [], (field) => field.key === tag && tagLiteralsOf(field))
    const { fields, ...patched } = patch(shape, positionAt('')) as Shape
    return {
      ...patched,
      fields: map(shape.fields, (field, index) => (hasTag && field.key === tag ? field : fields[index])),
    }
  }
  return composePatch(base, mapShapes(outline, patchShape))
}

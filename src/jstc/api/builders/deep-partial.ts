import { compose } from '../../definition/composed.js'
import { parseExpression } from '../../definition/expression.js'
import { type Reader, readDefinition } from '../../definition/read.js'
import type { Node, Shape } from '../../definition/tree/node.js'
import { endsOf } from '../../definition/tree/survey.js'
import type { Completing } from '../../inference/completion.js'
import type { Derive } from '../../inference/derived.js'
import type { AbsenceIn } from '../../inference/forms.js'
import { mapShapes, outlineOf, readOutline } from './outline.js'
import { createPatcher, resolverFor } from './patch.js'
import type { Base } from './shapes.js'
import { claimOf, widestTagKeyOf } from './tag.js'

/** Reads without a checker. Any text that is no expression may yet be registered as a name. */
const PREVIEW: Reader = {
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

const formFor = (base: unknown, outline: Node): never =>
  compose('deepPartial', base, (reader) => readOutline(outline, reader))

const shapesIn = (outline: Node): Shape[] => endsOf(outline, (node) => node.kind !== 'shape') as Shape[]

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
  const preview = (node: Node): Node => readDefinition(formFor(base, node), PREVIEW)
  // This refuses now all that it can, rather than when a checker reads the result.
  createPatcher(resolverFor(undefined))(preview(outline), { path: '' })

  const previews = new Map(shapesIn(outline).map((shape) => [shape, preview(shape) as Shape]))
  const tag = widestTagKeyOf([...previews.values()])
  const patch = createPatcher()
  const patchShape = (shape: Shape): Node => {
    const hasTag = previews.get(shape)?.fields.some((field) => field.key === tag && claimOf(field))
    const { fields, ...patched } = patch(shape, { path: '' }) as Shape
    return {
      ...patched,
      fields: shape.fields.map((field, index) => (hasTag && field.key === tag ? field : fields[index])),
    }
  }
  return formFor(base, mapShapes(outline, patchShape))
}

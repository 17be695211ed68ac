import { quote } from '../../../../common/quote.js'
import type { Issue } from '../../../base/errors.js'
import { filter } from '../../../base/intrinsics.js'
import { isObject } from '../../../definition/builtins/brands.js'
import type { Intersection } from '../../../definition/tree/node.js'
import { mergingOf } from '../../../plan/intersections.js'
import { issue, unknownKey } from '../../../plan/issues/issues.js'
import { mergeResults } from '../../merge/merge.js'
import { type MemberResult, type MergeContext, viewOf } from '../../merge/trace.js'
import { countUnknownKeys } from '../../merge/unknown-keys.js'
import type { Mode } from '../../mode.js'
import type { PathLink } from '../goal.js'

// What a parser does with an intersection, in every tier.

/** Gets an issue of the intersection as a whole, and says whether to look for more. */
export type ReportAt = (path: PathLink | undefined, create: (path: PropertyKey[]) => Issue) => boolean

const judgesKeys = ({ unknownKeys, countsDrops }: Mode): boolean => unknownKeys === 'refuse' || countsDrops

/** Whether a value that every member passes may still fail. */
export const mayFailToCombine = (node: Intersection, { unknownKeys }: Mode): boolean =>
  mergingOf(node) === 'traced' || unknownKeys === 'refuse'

/** The mode of the members. None refuses or counts an unknown key, since that may be another's. */
export const membersModeOf = (node: Intersection, mode: Mode): Mode =>
  mode.with({
    unknownKeys: mode.unknownKeys === 'keep' ? 'keep' : 'strip',
    countsDrops: false,
    isTraced: mode.isTraced || mergingOf(node) === 'traced' || judgesKeys(mode),
  })

const unmergeable = (key: string, path: PropertyKey[]): Issue => ({
  ...issue('invalid_value', path, 'rows that allOf can merge', 'array'),
  message: `one member of allOf moved, added or dropped rows, and so lacks what another gives at ${quote(key)}`,
})

/** The result of an intersection from those of its members, unless it fails. */
export function combine(
  node: Intersection,
  input: unknown,
  results: unknown[],
  mode: Mode,
  context: MergeContext,
  at?: PathLink,
  report?: ReportAt,
): { value: unknown; dropped: number } | undefined {
  const { members } = node
  const refuses = mode.unknownKeys === 'refuse'
  let dropped = 0
  if (judgesKeys(mode) && isObject(input)) {
    const onUnknown = (path: PathLink): boolean => !!report?.(path, unknownKey)
    const whole = viewOf(members, input, context.trace)
    dropped = countUnknownKeys(whole, context, at, mode.coercion, refuses ? onUnknown : undefined)
    if (refuses && dropped > 0) return undefined
  }
  let losesKey = false
  const onLoss = (path: PathLink | undefined, key: string): void => {
    if (!losesKey) report?.(path, (path) => unmergeable(key, path))
    losesKey = true
  }
  const memberResultOf = (value: unknown, isAmong: (position: number) => boolean): MemberResult => ({
    value,
    view:
      mergingOf(node) === 'traced'
        ? viewOf(
            filter(members, (_, position) => isAmong(position)),
            input,
            context.trace,
          )
        : undefined,
  })
  let value = results[0]
  for (let index = 1; index < results.length && !losesKey; index++) {
    if (results[index] === value || results[index] === input) continue
    const earlier = memberResultOf(value, (position) => position < index)
    const next = memberResultOf(results[index], (position) => position === index)
    value = mergeResults(input, earlier, next, context, at, onLoss)
  }
  return losesKey ? undefined : { value, dropped }
}

import { BOOLEAN, NUMBER, STRING } from '../../../definition/builtins/keywords.js'
import type { Node } from '../../../definition/tree/node.js'
import type { FastRun } from '../../fast-run.js'

/** A fast check. `levelsLeft` is how many more levels of nesting may be entered. It throws when it cannot decide. */
export type Test = (value: unknown, levelsLeft: number, run: FastRun) => boolean

/** A number for the commonest parts, which `passes` tests in place to save a call. */
export const shortcutOf = (node: Node): number => (node === STRING ? 1 : node === NUMBER ? 2 : node === BOOLEAN ? 3 : 0)

export function passes(shortcut: number, test: Test, value: unknown, levelsLeft: number, run: FastRun): boolean {
  if (shortcut === 0) return test(value, levelsLeft, run)
  if (shortcut === 1) return typeof value === 'string'
  return shortcut === 2 ? typeof value === 'number' && value >= -Infinity : typeof value === 'boolean'
}

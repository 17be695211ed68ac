import type { JSONSchema } from '../../common/standard-schema.js'
import { exec, getOwnPropertyDescriptor, Pattern, sourceOf } from '../base/intrinsics.js'
import { leaf } from './builtins/keywords.js'
import type { Leaf } from './tree/node.js'

// The leaves that are written as objects: patterns and classes.

export function patternLeaf(original: RegExp): Leaf {
  // A private copy, so that the caller's `lastIndex` is neither read nor changed.
  const pattern = new Pattern(original)
  const test = (value: unknown): boolean => {
    pattern.lastIndex = 0
    return typeof value === 'string' && exec(pattern, value) !== null
  }
  const json = (): JSONSchema | undefined =>
    /^[dgu]*$/.test(pattern.flags) ? { type: 'string', pattern: new Pattern(pattern.source, 'u').source } : undefined
  const text = `/${sourceOf(pattern)}/${pattern.flags}`
  const node = leaf(text, 'string', test, json, 'typeof $=="string"&&(#.lastIndex=0,#.test($))', pattern)
  return { ...node, expected: `string matching ${text}` }
}

/** `warn` hears of a function that looks meant as a predicate. */
export function classLeaf(Class: NewableFunction, warn: (message: string) => void): Leaf {
  const node = { ...leaf(Class.name || 'instance', 'other', (value) => value instanceof Class), operand: Class }
  // Only a `function` has a prototype that can be replaced, and one that is a constructor mostly has methods on it.
  const isBare = getOwnPropertyDescriptor(Class, 'prototype')?.writable && Reflect.ownKeys(Class.prototype).length < 2
  if (!isBare) return node
  const remark = `the function ${Class.name || 'given'} was read as a class`
  if (!exec(/^[A-Z]/, Class.name)) warn(`${remark}; for a predicate, use refine() or addCustomHandler().`)
  return { ...node, expected: `an instance (${remark})` }
}

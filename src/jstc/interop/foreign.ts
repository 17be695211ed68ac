import {
  abandon,
  isThenable,
  type StandardConverter,
  type StandardIssue,
  type StandardResult,
  type StandardSchema,
  VENDOR,
} from '../../common/standard-schema.js'
import type { Issue } from '../base/errors.js'
import type { Dictionary } from '../base/intrinsics.js'
import { type Protection, refusePromise } from '../base/protection.js'
import { isObject, kindOf } from '../builtins/brands.js'
import { leaf } from '../builtins/keywords.js'
import { type Plan, standInOf } from '../definition/link.js'
import { issue } from '../explain/issues.js'
import type { Foreign, Leaf } from '../tree/node.js'

/** The key under which a `Type` shows its inside to the rest of this package, in either module format. */
export const INSPECT: unique symbol = Symbol.for('@x/lib/jstc')

/** The current plan of a schema that is a `Type`. */
export const planOf = (schema: object): Plan | undefined =>
  INSPECT in schema ? (schema[INSPECT] as () => { link(): { plan: Plan } })().link().plan : undefined

const plansWithStandIn = /* @__PURE__ */ new WeakMap<Plan, boolean>()

/** Remembered, since `Type`s that each use another twice would double the work at each level. */
function hasStandIn(plan: Plan): boolean {
  if (!plansWithStandIn.has(plan)) plansWithStandIn.set(plan, !!standInOf(plan.root))
  return plansWithStandIn.get(plan) as boolean
}

/** zod runs a schema again asynchronously when one of its functions throws, so a promise has two causes. */
const WHY_A_PROMISE = 'Either the schema is asynchronous, or one of its functions threw. '

// No regular expression with `\p`: the engine loads Unicode's tables merely to parse one, which slows every start.
const isWordCharacter = (character = ''): boolean =>
  /\w/.test(character) || character.toLowerCase() !== character.toUpperCase()

/** `message` with `***` wherever `text` stands in it as a whole, rather than as part of a longer word. */
function mask(message: string, text: string): string {
  if (!text) return message
  const joins = (left?: string, right?: string): boolean => isWordCharacter(left) && isWordCharacter(right)
  return message.replaceAll(text, (_, at: number) =>
    joins(message[at - 1], text[0]) || joins(text.at(-1), message[at + text.length]) ? text : '***',
  )
}

// Other libraries quote the value in their messages, and no issue of ours may. Their usual closing phrases are cut,
// and the value is masked in what is left.
function adopt({ message, path = [] }: StandardIssue, root: unknown, expected: string): Issue {
  const keys: PropertyKey[] = []
  let value = root
  let isKeyPath = true
  for (const step of path) {
    const key: unknown = isObject(step) ? step.key : step
    // A member of a set has no key, and a map's may be anything. The path then ends at the collection.
    isKeyPath &&= typeof key === 'string' || typeof key === 'number' || typeof key === 'symbol'
    if (isKeyPath) keys.push(key as PropertyKey)
    if (isObject(step) && 'value' in step) value = step.value
    else value = value instanceof Map ? value.get(key) : (value as Dictionary | undefined)?.[key as PropertyKey]
  }
  const text = typeof value === 'string' || typeof value === 'number' || typeof value === 'bigint' ? `${value}` : ''
  const escaped = JSON.stringify(text).slice(1, -1)
  const cut = message.replace(/(?::| but) received .*| \(was .*/is, '')
  return { ...issue('invalid_value', keys, expected, kindOf(value)), message: mask(mask(cut, escaped), text) }
}

/** Whether a schema takes a value at once. What it throws means no. */
export function accepts(schema: StandardSchema, probe: unknown): boolean {
  try {
    const result = schema['~standard'].validate(probe)
    if (isThenable(result)) abandon(result)
    return !isThenable(result) && !result.issues
  } catch {
    return false
  }
}

/** A Standard Schema as a leaf. */
export function foreignLeaf({ schema, text }: Foreign, protection: Protection): Leaf {
  const standard = schema['~standard']

  function validate(value: unknown): StandardResult {
    const result = standard.validate(value)
    return isThenable(result) ? refusePromise(result, text, protection, WHY_A_PROMISE) || { issues: [] } : result
  }

  // One that accepts anything says nothing about absence, and needs its key as `unknown` does.
  function doesWithout(mayTry?: boolean): boolean {
    const plan = planOf(schema)
    return plan ? hasStandIn(plan) : !!mayTry && accepts(schema, undefined) && !accepts(schema, Symbol())
  }

  const issuesOf = (value: unknown): Issue[] =>
    (validate(value).issues ?? []).map((found) =>
      standard.vendor === VENDOR ? (found as Issue) : adopt(found, value, text),
    )

  const json = (target: string) => (standard as { jsonSchema?: StandardConverter }).jsonSchema?.input({ target })
  return {
    ...leaf(text, undefined, (value) => !validate(value).issues, json),
    foreign: { schema, validate, issuesOf, doesWithout },
  }
}

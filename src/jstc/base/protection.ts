import { quote } from '../../common/quote.js'
import { abandon, isThenable } from '../../common/standard-schema.js'
import { DefinitionError } from './errors.js'
import {
  type Dictionary,
  getOwnPropertyDescriptor,
  getPrototypeOf,
  getterOf,
  hasOwn,
  isOwn,
  objectPrototype,
} from './intrinsics.js'

/**
 * How far a checker trusts the code around it. Every level really checks values.
 * - `none`: misuse is ignored and exceptions propagate; for trusted hot paths.
 * - `boundary`: misuse throws and exceptions fail the check; for application edges.
 * - `sandbox`: registered names cannot be replaced; for a registry shared with plug-ins.
 * - `hardened`: only own data properties are read; for untrusted objects.
 */
export type ProtectionLevel = 'none' | 'boundary' | 'sandbox' | 'hardened'

/** What a protection level changes in a check. */
export interface Protection {
  level: ProtectionLevel
  rank: number
  /** Misuse is ignored, and exceptions from users' code propagate. */
  trusting: boolean
  /** The registry only grows, handlers must return `true`, and no code is generated. */
  strict: boolean
  read(holder: object, key: PropertyKey): unknown
  readItem(array: unknown[], index: number): unknown
  has(holder: object, key: PropertyKey): boolean
}

/** Whether the key is there other than as a member of some realm's `Object.prototype`. */
export function hasAny(holder: object, key: PropertyKey): boolean {
  if (!(key in objectPrototype)) return key in holder
  let owner: object | null = holder
  while (owner && !hasOwn(owner, key)) owner = getPrototypeOf(owner)
  return owner === holder || (owner !== null && (getPrototypeOf(owner) !== null || !hasOwn(owner, 'isPrototypeOf')))
}

/** Reads an own or inherited property, except a member of `Object.prototype`. */
export const readAny = (holder: object, key: PropertyKey): unknown =>
  key in objectPrototype && !hasAny(holder, key) ? undefined : (holder as Dictionary)[key]

// An accessor fails the check. Taking it for absent would let an optional key pass with any value behind it.
function refuseAccessor(): never {
  throw new TypeError('a hardened checker runs no getter')
}

function readOwnData(holder: object, key: PropertyKey): unknown {
  const property = getOwnPropertyDescriptor(holder, key)
  if (!property) return undefined
  const isData = 'value' in objectPrototype ? hasOwn(property, 'value') : 'value' in property
  return isData ? property.value : refuseAccessor()
}

// Descriptors of array items are slow to get.
const readOwnItem = (array: unknown[], index: number): unknown =>
  !isOwn(array, index) ? undefined : getterOf(array, index) ? refuseAccessor() : array[index]

const readAnyItem = (array: unknown[], index: number): unknown => array[index]

const RANKS: Record<string, number> = { none: 0, boundary: 1, sandbox: 2, hardened: 3 }

/** The rules of a level. An invalid level always throws. */
export function protectionOf(level: unknown): Protection {
  const rank = typeof level === 'string' && hasOwn(RANKS, level) ? RANKS[level] : undefined
  if (rank === undefined)
    throw new DefinitionError("The protection level must be 'none', 'boundary', 'sandbox' or 'hardened'.")
  const isHardened = rank === RANKS.hardened
  return {
    level: level as ProtectionLevel,
    rank,
    trusting: rank === RANKS.none,
    strict: rank >= RANKS.sandbox,
    read: isHardened ? readOwnData : readAny,
    readItem: isHardened ? readOwnItem : readAnyItem,
    has: isHardened ? hasOwn : hasAny,
  }
}

/** The verdict on the check called `name`, which has returned a promise. `causes` says how that may have come about. */
export function refusePromise(
  promise: PromiseLike<unknown>,
  name: string,
  { trusting }: Protection,
  { causes = '', example = '' } = {},
): false {
  abandon(promise)
  if (trusting) return false
  throw new DefinitionError(
    `The check ${quote(name)} returned a promise, but checks must be synchronous. ${causes}For an asynchronous rule, use withAsyncRules().${example}`,
  )
}

/** Whether what a user's predicate returned lets the value pass. */
export const isApproval = (result: unknown, name: string, protection: Protection, example?: string): boolean =>
  result === true ||
  (isThenable(result) ? refusePromise(result, name, protection, { example }) : !protection.strict && !!result)

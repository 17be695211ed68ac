// Built-ins as they were at import. Whatever decides a verdict calls these, and avoids `for...of`, array spread and
// array destructuring, so that replacing a built-in later cannot change a hardened checker's answers.

type Method = (...args: never[]) => unknown
const { bind, call } = Function.prototype
export const uncurry = bind.bind(call) as <Plain>(method: Method | undefined) => Plain

export const { isArray } = Array
export const BaseArray = Array
export const {
  keys,
  hasOwn,
  getOwnPropertySymbols,
  getPrototypeOf,
  getOwnPropertyDescriptor,
  prototype: objectPrototype,
} = Object
export const { isSafeInteger, isFinite: isFiniteNumber } = Number
export const { toStringTag } = Symbol
export const { BigInt: toBigInt, RegExp: Pattern, Error: BaseError, Promise: BasePromise, URL: Url } = globalThis

/** Any object, read by key. */
export type Dictionary = Record<PropertyKey, unknown>

const getter = <Result>(holder: object, key: PropertyKey): ((self: unknown) => Result) =>
  uncurry(getOwnPropertyDescriptor(holder, key)?.get)

const list = Array.prototype
export const push: <T>(items: T[], item: T) => number = uncurry(list.push)
export const pop: <T>(items: T[]) => T | undefined = uncurry(list.pop)
export const join: (items: readonly string[], separator: string) => string = uncurry(list.join)
export const each: <T>(items: readonly T[], visit: (item: T, index: number) => unknown) => void = uncurry(list.forEach)
export const every: <T>(items: readonly T[], test: (item: T, index: number) => unknown) => boolean = uncurry(list.every)
export const some: <T>(items: readonly T[], test: (item: T, index: number) => unknown) => boolean = uncurry(list.some)
export const find: <T>(items: readonly T[], test: (item: T) => unknown) => T | undefined = uncurry(list.find)
export const filter: <T>(items: readonly T[], test: (item: T, index: number) => unknown) => T[] = uncurry(list.filter)

/** `Array#map` that also visits holes and accepts array-likes. */
export function map<T, U>(items: ArrayLike<T>, convert: (item: T, index: number) => U): U[] {
  // Sized at once, since an array that grows keeps spare room, and these live as long as their type.
  const converted = new BaseArray<U>(items.length)
  for (let index = 0; index < items.length; index++) converted[index] = convert(items[index], index)
  return converted
}

/** The items of all the lists that `convert` gives, in one. */
export function flatMap<T, U>(items: readonly T[], convert: (item: T) => readonly U[]): U[] {
  const all: U[] = []
  each(items, (item) => each(convert(item), (part) => push(all, part)))
  return all
}

export const slice: (text: string, start: number, end?: number) => string = uncurry(String.prototype.slice)
export const codePointAt: (text: string, index: number) => number = uncurry(String.prototype.codePointAt)
export const exec: (pattern: RegExp, text: string) => RegExpExecArray | null = uncurry(RegExp.prototype.exec)
/** `hasOwn` in the form that the engine recognises inside `for...in`. */
export const isOwn: (holder: object, key: PropertyKey) => boolean = uncurry(objectPrototype.hasOwnProperty)
export const getterOf: (holder: object, key: PropertyKey) => unknown = uncurry(
  (objectPrototype as Record<string, Method>).__lookupGetter__,
)
export const hostnameOf: (url: URL) => string = uncurry(getterOf(Url?.prototype ?? {}, 'hostname') as Method)
export const sourceTextOf: (fn: unknown) => string = uncurry(Function.prototype.toString)
export const builtinTagOf: (value: unknown) => string = uncurry(objectPrototype.toString)
export const { getTime } = Date.prototype
export const timeOf: (date: unknown) => number = uncurry(getTime)
export const sourceOf = getter<string>(RegExp.prototype, 'source')

const typedArray: object = getPrototypeOf(Uint8Array.prototype)
export const typedArrayName = getter<string | undefined>(typedArray, toStringTag)
export const typedArrayLength = getter<number>(typedArray, 'length')

type ForEach = (collection: unknown, visit: (value: unknown, key: unknown) => void) => void
export const mapSize = getter<number>(Map.prototype, 'size')
export const setSize = getter<number>(Set.prototype, 'size')
export const mapForEach: ForEach = uncurry(Map.prototype.forEach)
export const setForEach: ForEach = uncurry(Set.prototype.forEach)
export const mapGet: (map: unknown, key: unknown) => unknown = uncurry(Map.prototype.get)

export const resume: <Step, Result>(
  generator: Generator<Step, Result, Result>,
  answer: Result,
) => IteratorResult<Step, Result> = uncurry(getPrototypeOf(function* () {}).prototype.next)

/** A `Map` whose methods stay as they were at import. */
export class SafeMap<Key, Value> extends Map<Key, Value> {
  // biome-ignore lint/complexity/noUselessConstructor: the implicit one spreads its arguments through the array iterator
  constructor() {
    super()
  }
}

/** The same for a `WeakMap`. */
export class SafeWeakMap<Key extends object, Value> extends WeakMap<Key, Value> {
  // biome-ignore lint/complexity/noUselessConstructor: as in `SafeMap`
  constructor() {
    super()
  }
}

for (const { prototype } of [SafeMap, SafeWeakMap]) {
  Object.defineProperties(prototype, Object.getOwnPropertyDescriptors(getPrototypeOf(prototype)))
}

/** The engine's single copy of a string, which property lookups and comparisons match by address. */
export const intern = (text: string): string => keys({ [text]: 0 })[0]

// The two module formats of this package know each other's objects by registered symbols. So would any other installed
// copy, whose objects may be laid out differently, and so the name of every such symbol holds a version.

const PACKAGE = '@x/lib/'

/**
 * How the name of every registered symbol starts: ``Symbol.for(`${SYMBOL_PREFIX}command`)``. Raise the number in each
 * release that changes an object to which one of them leads.
 */
export const SYMBOL_PREFIX = '@x/lib/3/'

/** Whether an object, or its class, has a registered symbol of another version of this package. */
export function isOfAnotherVersion(value: unknown): boolean {
  for (let holder = Object(value); holder; holder = Object.getPrototypeOf(holder)) {
    for (const symbol of Object.getOwnPropertySymbols(holder)) {
      const name = Symbol.keyFor(symbol)
      if (name?.startsWith(PACKAGE) && !name.startsWith(SYMBOL_PREFIX)) return true
    }
  }
  return false
}

/** The message of the `DefinitionError` for such an object. `what` is its noun, such as `'command'`. */
export function twoVersionsMessage(what: string): string {
  return `this ${what} comes from another version of @x/lib: two versions are installed. Keep one; see 'npm ls @x/lib'.`
}

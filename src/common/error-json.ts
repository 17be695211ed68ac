/**
 * Makes `JSON.stringify` give an error's message beside its other fields, less `omitted`. It is no declared method, so
 * that a subclass may have a `toJSON` of any type, which then wins.
 */
export function keepMessageInJson(error: Error, omitted = 'stack'): void {
  const value = (): object => ({ ...error, message: error.message, [omitted]: undefined })
  if (!('toJSON' in error)) Object.defineProperty(error, 'toJSON', { value, writable: true, configurable: true })
}

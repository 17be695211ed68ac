// Taken now, since the fake timers of a user's test would never call back.
const { setImmediate, setTimeout } = globalThis

/** Calls back once the event loop has moved on. */
export const onNextTurn = (callback: () => void): unknown => (setImmediate ?? setTimeout)(callback)

/** Resolves once the event loop has looked for signals and failed writes. That can take two turns. */
export const afterPolling = (): Promise<void> => new Promise((resolve) => onNextTurn(() => onNextTurn(resolve)))

export const afterDelay = (callback: () => void, milliseconds: number): NodeJS.Timeout =>
  setTimeout(callback, milliseconds)

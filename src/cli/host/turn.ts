// Taken now, since the fake timers of a user's test would never call back.
const { setImmediate, setTimeout } = globalThis

/** Calls back once the event loop has moved on. */
export function onNextTurn(callback: () => void): void {
  // Timers may have been faked even before this file was loaded, but no test runner fakes this one.
  const scheduler = globalThis.process?.getBuiltinModule?.('node:timers/promises').scheduler
  if (scheduler?.yield) scheduler.yield().then(callback)
  else (setImmediate ?? setTimeout)(callback)
}

/** Resolves once the event loop has looked for signals and failed writes. That can take two turns. */
export function afterPolling(): Promise<void> {
  return new Promise((resolve) => onNextTurn(() => onNextTurn(resolve)))
}

export function afterDelay(callback: () => void, milliseconds: number): NodeJS.Timeout {
  return setTimeout(callback, milliseconds)
}

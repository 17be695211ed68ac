/** What a `'command'` listener gets: the command line split by the loose rules, with nothing checked. */
export interface CommandEvent {
  /** The name of the command, also when an alias chose it. */
  command: string
  /** The tokens after the name, up to the first that starts with `--`. */
  commandArgs: string[]
  /** Each token that starts with `--`, dashes included, and the tokens up to the next such. */
  options: { option: string; arguments: string[] }[]
}

/** Splits a command line whose token at `nameAt` chose the command. For a default command, that is -1. */
export function looseEvent(command: string, argv: readonly string[], nameAt: number): CommandEvent {
  const event: CommandEvent = { command, commandArgs: [], options: [] }
  let collecting = event.commandArgs
  argv.forEach((token, index) => {
    if (index === nameAt) collecting = event.commandArgs
    else if (token.startsWith('--')) {
      collecting = []
      event.options.push({ option: token, arguments: collecting })
    } else collecting.push(token)
  })
  return event
}

/** Freezes arrays and plain objects all the way down. Instances of classes are left alone. */
export function freezeDeeply(root: unknown): void {
  const parts = new Set([root])
  for (const part of parts) {
    const isData =
      Array.isArray(part) || (typeof part === 'object' && part && Object.getPrototypeOf(part) === Object.prototype)
    if (isData) for (const inner of Object.values(Object.freeze(part))) parts.add(inner)
  }
}

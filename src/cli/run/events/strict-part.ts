import { quote } from '../../../common/quote.js'
import { findBuiltIn, helpCommandOf } from '../../model/built-ins.js'
import type { CommandModel } from '../../model/command.js'
import { loadCommand } from '../../model/lazy.js'
import { tupleSizeOf } from '../../model/params/param.js'
import { findBinding } from '../../model/scope.js'
import { defaultCommandOf } from '../../model/tree.js'
import { shownWord } from '../../parse/scan/secrets.js'
import type { Task } from '../task.js'

// Which part of a CLI's command line is parsed strictly, and where on it the command is named. A command that declares
// nothing is *loose*: it takes any words, so the parser gets only its name and the program's global options. Of
// `say hi --who me --loud`, where `--who` is a global, that is `say --who=me`.

/** Whether a command declares nothing to validate against. */
function isLoose({ options, arguments: positionals, commands, behaviour }: CommandModel): boolean {
  return options.length + positionals.length + commands.length === 0 && !behaviour.builtIn && !behaviour.takeOver
}

/** How many tokens, from `at` on, are one of the program's global options and its values. 0 if none starts there. */
function globalLength(root: CommandModel, argv: readonly string[], at: number): number {
  const token = argv[at] ?? ''
  const [spelling] = token.split('=', 1)
  const option = spelling.startsWith('-') ? findBinding([root], spelling)?.option : undefined
  if (!option) return 0
  if (spelling !== token || option.takes === 'none' || option.attached) return 1
  const most = tupleSizeOf(option) || (option.variadic ? argv.length : 1)
  // With `allowDash`, the words that it needs are its own whatever they are.
  let length = 1 + Math.min(option.allowDash ? (tupleSizeOf(option) ?? 1) : 0, argv.length - at - 1)
  while (length <= most && at + length < argv.length && !argv[at + length].startsWith('--')) length++
  return length > 1 || option.takes === 'optional' ? length : 0
}

/** Sorts the words after a loose command's name. There, only a token that starts with `--` is an option. */
function splitOffGlobals(root: CommandModel, argv: readonly string[]): { globals: string[]; others: string[] } {
  const globals: string[] = []
  const others: string[] = []
  let at = 0
  while (at < argv.length && argv[at] !== '--') {
    const end = at + (argv[at].startsWith('--') ? globalLength(root, argv, at) : 0)
    if (end === at) others.push(argv[at++])
    // Attached, a value may start with one dash, as the loose rules allow.
    else if (end === at + 2) globals.push(`${argv[at++]}=${argv[at++]}`)
    while (at < end) globals.push(argv[at++])
  }
  return { globals, others: others.concat(argv.slice(at)) }
}

/** The index of the first token after any global options that the line starts with. */
export function afterGlobals(root: CommandModel, argv: readonly string[]): number {
  let at = 0
  for (let length = globalLength(root, argv, 0); length > 0; length = globalLength(root, argv, at)) at += length
  return at
}

/** The command that would get the whole line, if it is loose: the one named first, or the default if none is named. */
function receiverOf(root: CommandModel, argv: readonly string[]): CommandModel | undefined {
  const named = root.byName.get(argv[0])
  if (named || root.defaultCommand === undefined) return named
  const first = argv[afterGlobals(root, argv)]
  const isForProgram =
    first !== undefined && (root.byName.has(first) || first === helpCommandOf([root]) || findBuiltIn([root], first))
  return isForProgram ? undefined : defaultCommandOf(root)
}

/** A line as the parser is to get it, and the warning for any words that nobody gets. */
export interface StrictPart {
  words: readonly string[]
  warning?: string | undefined
}

/** Finds what to parse strictly. A loose command's other words are for listeners; without one, help is heeded. */
export function* strictPart(
  root: CommandModel,
  argv: readonly string[],
  isListenedTo: (command: CommandModel) => boolean,
): Task<StrictPart> {
  const receiver = receiverOf(root, argv)
  if (receiver?.load) yield loadCommand([root, receiver])
  if (!receiver || !isLoose(receiver)) return { words: argv }
  const name = root.byName.has(argv[0]) ? [argv[0]] : []
  const { globals, others } = splitOffGlobals(root, argv.slice(name.length))
  const words = [...name, ...globals]
  const ignored = others.filter((word) => word !== '--')
  if (ignored.length === 0 || isListenedTo(receiver)) return { words }
  const path = [root, receiver]
  const end = others.includes('--') ? others.indexOf('--') : others.length
  const helpFlag = others.slice(0, end).find((word) => findBuiltIn(path, word) === 'help')
  if (helpFlag) return { words: [receiver.name, helpFlag, ...globals] }
  // An option's value, attached or in a later word, may be a secret.
  const first = quote(shownWord(path, ignored[0].replace(/^(--[^=]*|-.).*/su, '$1')))
  const more = ignored.length > 1 ? ' and what follows it' : ''
  return { words, warning: `Ignored ${first}${more}: this command takes no arguments or options of its own.` }
}

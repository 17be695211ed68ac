import { looksNumeric } from '../../../common/from-text.js'
import { type BuiltInName, helpCommandOf } from '../../model/built-ins.js'
import { type CommandModel, chosenOf, type Path } from '../../model/command.js'
import type { Argument, Option, Param } from '../../model/params/param.js'
import { findBinding } from '../../model/scope.js'
import { defaultCommandOf } from '../../model/tree.js'
import type { UsageIssue } from '../issues.js'
import { Lookahead } from './lookahead.js'

// The state of one pass over a command line, and the steps over its tokens that commands and options share.

/** What the command line gave: texts (none if an option stood bare), a flag's state or a count. `false` empties a list. */
export type Given = string[] | boolean | number

/** A `0` or `1` that a flag took as its state, and where it would have stood as an argument. */
export interface DigitSwitch {
  spelling: string
  word: string
  /** The depth of the command that had been named by then. */
  depth: number
  /** How many of `words` came before it. */
  index: number
}

/** A command line, sorted into commands, options and other words. No value is converted or checked yet. */
export interface Scan {
  path: CommandModel[]
  /** The depth of the command that was named last. Any below it are default commands. */
  namedDepth: number
  /** What each option got, and each argument that passes words through. */
  given: Map<Param, Given>
  /** For an option that was last set through a `--no-name` declared beside it, that one. */
  negatedBy: Map<Param, Option> | undefined
  /** For a builder's option that was last given by another form of its name, that one: `--dry-run` for `dryRun`. */
  typedAs?: Map<Param, string> | undefined
  /** The words for all other arguments. */
  words: string[]
  /** The words that may be values of an unknown option, and so a secret. No issue is made of them. */
  unquotable?: Set<string> | undefined
  /** For each flag that took a following `0` or `1`, that word. */
  digitSwitches?: Map<Option, DigitSwitch> | undefined
  issues: UsageIssue[]
  /** Options whose value was missing, which need not be reported as absent too. */
  reportedOptions: Option[]
  request: BuiltInName | undefined
  /** Whether the next word could name a subcommand. */
  canNameCommand: boolean
  /** Whether the options have ended, at `--` or at the first word that is passed through. */
  optionsEnded: boolean
  /** Whether it stopped at an unknown command, past which nothing can be judged. */
  hasUnknownCommand: boolean
  /** The option that would take one more word. */
  awaitingOption: Option | undefined
  /** How many words that option has taken in this use. */
  awaitedIndex: number
}

/** `undefined` separates tokens that were not neighbours, so that no option takes a value from across it. */
export type Token = string | undefined

export interface Scanner extends Scan {
  tokens: readonly Token[]
  at: number
  /** Options and their possible values, kept for a subcommand that is still to be named. */
  deferred: Token[]
  /** The lists whose `--no-name` has been deferred. Their later uses wait too, so that the order holds. */
  deferredLists: Set<Option> | undefined
  mayDefer: boolean
  lookahead: Lookahead | undefined
  /** Whether the help command has been named. */
  afterHelp: boolean
  /** Whether a number such as `-46` is read as flags, if its digits are declared. */
  readsDigits: boolean
}

export const startScanner = (path: Path, argv: readonly string[], readsDigits: boolean): Scanner => ({
  path: path.slice(),
  namedDepth: path.length - 1,
  given: new Map(),
  negatedBy: undefined,
  typedAs: undefined,
  words: [],
  unquotable: undefined,
  digitSwitches: undefined,
  issues: [],
  reportedOptions: [],
  request: undefined,
  canNameCommand: chosenOf(path).commands.length > 0 || chosenOf(path).defaultCommand !== undefined,
  optionsEnded: false,
  hasUnknownCommand: false,
  awaitingOption: undefined,
  awaitedIndex: 0,
  tokens: argv,
  at: 0,
  deferred: [],
  deferredLists: undefined,
  mayDefer: true,
  lookahead: undefined,
  afterHelp: false,
  readsDigits,
})

export function lookaheadOf(scanner: Scanner): Lookahead {
  scanner.lookahead ??= new Lookahead()
  return scanner.lookahead
}

export function isOptionToken({ path, namedDepth }: Scanner, token: string): boolean {
  if (token.length < 2 || token[0] !== '-') return false
  const mayBeNumber = token[1] !== '-' && token[1] <= '9'
  return !mayBeNumber || !looksNumeric(token) || findBinding(path, token, namedDepth) !== undefined
}

export const namesCommand = ({ canNameCommand, path, afterHelp }: Scanner, word: string): boolean =>
  canNameCommand && (chosenOf(path).byName.has(word) || (!afterHelp && word === helpCommandOf(path)))

/** Keeps the next deferred word from becoming a value of the last deferred option. */
export function separateDeferred({ deferred }: Scanner): void {
  if (deferred.length > 0 && deferred[deferred.length - 1] !== undefined) deferred.push(undefined)
}

/** Puts the deferred tokens before those still to be read. */
export function replayDeferred(scanner: Scanner): void {
  const { deferred, tokens, at } = scanner
  if (deferred.length === 0) return
  scanner.tokens = at < tokens.length ? deferred.concat(undefined, tokens.slice(at)) : deferred
  scanner.at = 0
  scanner.deferred = []
}

/** Adds a word to an argument that passes words through. */
export function passTo({ given }: Scanner, argument: Argument, word: string): void {
  const words = given.get(argument) as string[] | undefined
  if (words) words.push(word)
  else given.set(argument, [word])
}

/** The default commands that follow from the command reached, one below the other. */
export function defaultsAhead({ canNameCommand, afterHelp, path }: Scanner): CommandModel[] {
  const chain: CommandModel[] = []
  if (!canNameCommand || afterHelp) return chain
  for (let next = defaultCommandOf(chosenOf(path)); next; next = next.load ? undefined : defaultCommandOf(next)) {
    chain.push(next)
  }
  return chain
}

/** Makes `child` the command reached, and gives it what was kept for it. */
export function descend(scanner: Scanner, child: CommandModel): void {
  scanner.path.push(child)
  scanner.canNameCommand = child.commands.length > 0 || child.defaultCommand !== undefined
  replayDeferred(scanner)
}

import { suggest } from '../../../common/suggest.js'
import { findBuiltIn, helpCommandOf } from '../../model/built-ins.js'
import { type CommandModel, chosenOf, type Path } from '../../model/command.js'
import { type Argument, isOption, labelOf } from '../../model/params/param.js'
import { findBinding, optionsInScope } from '../../model/scope.js'
import { MAX_ISSUES, missingValue, report, unexpectedWord, unknownHiddenCommand, unknownOption } from '../issues.js'
import { readOption } from './options.js'
import {
  defaultsAhead,
  descend,
  isOptionToken,
  lookaheadOf,
  namesCommand,
  passTo,
  replayDeferred,
  type Scan,
  type Scanner,
  separateDeferred,
  startScanner,
  type Token,
} from './scanner.js'
import { shownWord } from './secrets.js'

// Sorts a command line into commands and words, in one pass. `options.ts` reads what starts with a dash.

export type { Given, Scan } from './scanner.js'

/** The names to suggest in place of a word that is no subcommand at the end of `path`. */
export function commandNames(path: Path): string[] {
  const names = [...chosenOf(path).byName].filter(([, child]) => !child.hidden).map(([name]) => name)
  return names.concat(helpCommandOf(path) ?? [])
}

/** A flag may have been read just before the name of a command that hides it with an option that needs a value. */
function reportHidden(scanner: Scanner): void {
  const { path, given } = scanner
  const inScope = optionsInScope(path)
  for (const param of given.keys()) {
    if (!isOption(param) || inScope.includes(param)) continue
    given.delete(param)
    const label = labelOf(param)
    const rival = findBinding(path, label)?.option
    report(scanner, rival ? missingValue(rival, label, undefined) : unknownOption(label, undefined))
    if (rival) scanner.reportedOptions.push(rival)
  }
}

function enterCommand(scanner: Scanner, name: string): void {
  const { path, given } = scanner
  const child = chosenOf(path).byName.get(name)
  if (!child) {
    scanner.afterHelp = true
    scanner.request = 'help'
    separateDeferred(scanner)
    return
  }
  // One local builder may serve both commands, and what it got so far was meant for the upper one.
  if (given.size > 0) for (const option of child.options) if (option.local) given.delete(option)
  scanner.namedDepth = path.length
  descend(scanner, child)
  if (!scanner.mayDefer) reportHidden(scanner)
}

const takesWords = (model: CommandModel): boolean => model.arguments.some(({ passThrough }) => passThrough !== '--')

/** The argument that passes through the next word, if one does. */
export function passingArgument({ path, words, optionsEnded }: Scan): Argument | undefined {
  const all = chosenOf(path).arguments
  const afterDashes = all.at(-1)?.passThrough === '--'
  if (afterDashes && optionsEnded) return all.at(-1)
  const index = all.length - (afterDashes ? 2 : 1)
  return index >= 0 && words.length >= index && all[index].passThrough ? all[index] : undefined
}

function takeWord(scanner: Scanner, word: string): void {
  const argument = passingArgument(scanner)
  if (argument) passTo(scanner, argument, word)
  else scanner.words.push(word)
  if (argument?.passThrough === true) scanner.optionsEnded = true
  scanner.canNameCommand = false
}

/** Reads a word where a subcommand could have been named, and was not. */
function readUnnamed(scanner: Scanner, word: string): void {
  const { path, afterHelp } = scanner
  const defaults = defaultsAhead(scanner)
  if (defaults.some((model) => model.load || takesWords(model) || model.byName.has(word))) {
    scanner.at--
    descend(scanner, defaults[0])
  } else if (afterHelp || !takesWords(chosenOf(path))) {
    const known = [path, ...defaults.map((model) => [...path, model])].flatMap(commandNames)
    if (scanner.unquotable?.has(word)) {
      const suggestion = [...scanner.unquotable].slice(0, MAX_ISSUES).flatMap((each) => suggest(each, known) ?? [])[0]
      if (suggestion) scanner.issues.push(unknownHiddenCommand(suggestion))
    } else scanner.issues.push(unexpectedWord(shownWord(path, word), known, true))
    scanner.hasUnknownCommand = true
  } else takeWord(scanner, word)
}

/** Whether a word that names a subcommand is rather the value of the option before it, which was deferred. */
function isDeferredValue(scanner: Scanner, word: string): boolean {
  const option = scanner.deferred.at(-1)
  if (option?.[0] !== '-') return false
  return lookaheadOf(scanner).isValue(scanner.path, option, word)
}

/** Whether a word may belong to a deferred option. Those of a default command have taken their values already. */
const followsDeferred = ({ deferred, path }: Scanner): boolean =>
  deferred.length > 0 && (chosenOf(path).defaultCommand === undefined || deferred.at(-1) !== undefined)

/** Settles what was left open, now that no subcommand can be named. Returns whether there was anything. */
function stopChoosing(scanner: Scanner): boolean {
  const { deferred, path, request } = scanner
  const [fallback] = defaultsAhead(scanner)
  const isLongBuiltIn = (token: Token): boolean =>
    token === undefined || (token[1] === '-' && !!findBuiltIn(path, token))
  const isOnlyRequest = deferred.length > 0 ? deferred.every(isLongBuiltIn) : request !== undefined
  if (fallback && !isOnlyRequest) descend(scanner, fallback)
  else if (deferred.length > 0) {
    scanner.mayDefer = false
    replayDeferred(scanner)
  } else return false
  return true
}

function endOptions(scanner: Scanner): void {
  // The `--` is read again after whatever is replayed.
  scanner.at--
  if (stopChoosing(scanner)) return
  scanner.at++
  scanner.optionsEnded = true
  scanner.canNameCommand = false
}

/** Whether a negative number is to be read as flags such as `-4` and `-6`. */
function isDigitCluster(scanner: Scanner, token: string): boolean {
  const { path, namedDepth, canNameCommand, readsDigits } = scanner
  const isDeclared = (digit: string): unknown =>
    findBinding(path, `-${digit}`, namedDepth) ??
    (canNameCommand && lookaheadOf(scanner).find(chosenOf(path), `-${digit}`))
  return readsDigits && /^-\d+$/.test(token) && [...token.slice(1)].every(isDeclared)
}

function readToken(scanner: Scanner, token: Token): void {
  scanner.awaitingOption = undefined
  if (token === undefined) separateDeferred(scanner)
  else if (scanner.optionsEnded) takeWord(scanner, token)
  else if (token === '--') endOptions(scanner)
  else if (isOptionToken(scanner, token) || isDigitCluster(scanner, token)) readOption(scanner, token)
  else if (namesCommand(scanner, token) && !isDeferredValue(scanner, token)) enterCommand(scanner, token)
  else if (followsDeferred(scanner)) scanner.deferred.push(token)
  else if (scanner.canNameCommand) readUnnamed(scanner, token)
  else takeWord(scanner, token)
}

/** Reads the options after an unknown command, without judging them: globals decide how the error is shown. */
function readPastUnknownCommand(stopped: Scanner): Scan {
  const scanner = { ...stopped, issues: [], reportedOptions: [], canNameCommand: false }
  replayDeferred(scanner)
  while (scanner.at < scanner.tokens.length) {
    const token = scanner.tokens[scanner.at++]
    if (token === '--') break
    if (token && isOptionToken(scanner, token)) readOption(scanner, token)
  }
  return stopped
}

function readLine(path: Path, argv: readonly string[], readsDigits: boolean): Scan {
  const scanner = startScanner(path, argv, readsDigits)
  while (!chosenOf(scanner.path).load) {
    if (scanner.hasUnknownCommand) return readPastUnknownCommand(scanner)
    if (scanner.at < scanner.tokens.length) readToken(scanner, scanner.tokens[scanner.at++])
    else if (!scanner.canNameCommand || !stopChoosing(scanner)) {
      // Help and the version are those of the command that was named, not of its default command.
      if (scanner.request) scanner.path.length = scanner.namedDepth + 1
      break
    }
  }
  return scanner
}

/** How many words the arguments of a command can take, apart from those that are passed through. */
export function roomForWords({ arguments: all }: CommandModel): number {
  let room = 0
  for (const { passThrough, variadic } of all) if (!passThrough) room += variadic ? Infinity : 1
  return room
}

/** Whether there is a word that no command or argument takes. */
function hasExtraWord({ path, words, hasUnknownCommand }: Scan): boolean {
  return hasUnknownCommand || words.length > roomForWords(chosenOf(path))
}

/** Whether a line is sure to end in a usage error, whatever its values and the other sources hold. */
export function isRejected(scanned: Scan): boolean {
  return scanned.hasUnknownCommand || (!scanned.request && (scanned.issues.length > 0 || hasExtraWord(scanned)))
}

/** Reads a command line, starting at the last command of `path`. It stops at a command that is not loaded yet. */
export function scan(path: Path, argv: readonly string[]): Scan {
  const scanned = readLine(path, argv, false)
  // `-46` is a number wherever there is room for one.
  return hasExtraWord(scanned) ? readLine(path, argv, true) : scanned
}

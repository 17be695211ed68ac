import { suggest } from '../../../common/suggest.js'
import { builtInSpellings, findBuiltIn } from '../../model/built-ins.js'
import { type Binding, type CommandModel, chosenOf, type Path, treeOf } from '../../model/command.js'
import { type Argument, type Option, tupleSizeOf } from '../../model/params/param.js'
import { findBinding, findEmptying, writableOptions } from '../../model/scope.js'
import { MAX_ISSUES, misplacedOption, report, unknownOption } from '../issues.js'
import { isFlag, readUse, setFlag, takeSwitch, takeValues } from './option-values.js'
import { defaultsAhead, lookaheadOf, namesCommand, passTo, type Scanner, separateDeferred } from './scanner.js'
import { hasUnloadedCommand, markPossibleValues, shownWord } from './secrets.js'

// Decides what a token that starts with a dash is. `readOption` tries these in order:
//
// 1. A declared spelling, perhaps with `=value`, is read at once. So is `--no-name` for a flag, or a list with a default.
// 2. A token with one dash is surveyed as a cluster of letters, such as `-xvf`, up to the first that takes a value.
// 3. While a subcommand can still be named, what is unknown is *deferred*: it may belong to that subcommand, and is read
//    again once the scanner gets there. So is a known option that a subcommand *contests* with one of the same name.
//    In `--out dist build`, `--out dist` waits until `build` has been entered.
// 4. What is left is a request for help or the version, a word for `passThrough: 'unknown'`, or a mistake. One mistake
//    makes one issue, so the values that seem to belong to an unknown option are passed over.

/** A token read as letters, up to the first that takes the rest as its value, or `=`. */
interface Cluster {
  /** The distinct letters that are neither declared nor built in, each with its dash. Two are enough to know. */
  unknownLetters: string[]
  isDeclared: boolean
  /** Whether a subcommand may give one of its letters another meaning. */
  isContested: boolean
  /** The last letter read, with its dash, and what it means. */
  final: string
  binding: Binding | undefined
  /** Where that letter ends. */
  end: number
}

const letterAt = (token: string, at: number): string => `-${String.fromCodePoint(token.codePointAt(at) as number)}`

const hasOverrideBelow = ({ commands }: CommandModel): boolean =>
  commands.some((child) => child.options.some(({ override }) => override) || hasOverrideBelow(child))

function isContested(scanner: Scanner, { option }: Binding): boolean {
  if (scanner.deferredLists?.has(option)) return true
  if (!scanner.canNameCommand || option.global || option.local) return false
  const model = chosenOf(scanner.path)
  return (option.declarative || hasOverrideBelow(model)) && lookaheadOf(scanner).isContested(model, option)
}

function surveyCluster(scanner: Scanner, path: Path, token: string): Cluster {
  const cluster: Cluster = {
    unknownLetters: [],
    isDeclared: true,
    isContested: false,
    final: '',
    binding: undefined,
    end: 1,
  }
  const { unknownLetters } = cluster
  do {
    const letter = letterAt(token, cluster.end)
    const binding = findBinding(path, letter, scanner.namedDepth)
    cluster.final = letter
    cluster.binding = binding
    cluster.end += letter.length - 1
    cluster.isDeclared &&= binding !== undefined
    if (binding) cluster.isContested ||= isContested(scanner, binding)
    else if (unknownLetters.length < 2 && !unknownLetters.includes(letter) && !findBuiltIn(path, letter))
      unknownLetters.push(letter)
  } while (cluster.end < token.length && token[cluster.end] !== '=' && (!cluster.binding || isFlag(cluster.binding)))
  return cluster
}

const attachedTo = ({ end }: Cluster, token: string): string | undefined =>
  end === token.length ? undefined : token.slice(token[end] === '=' ? end + 1 : end)

function suggestOption({ path, namedDepth, issues }: Scanner, spelling: string): string | undefined {
  if (issues.length >= MAX_ISSUES) return undefined
  const options = [...writableOptions(path), ...path[namedDepth].options.filter(({ local }) => local)]
  const declared = options.flatMap((option) => (option.hidden ? [] : option.spellings))
  const known = [...declared, ...builtInSpellings(path, 'help'), ...builtInSpellings(path, 'version')]
  const otherDashes = spelling[1] === '-' ? spelling.slice(1) : `-${spelling}`
  return known.includes(otherDashes) ? otherDashes : suggest(spelling, known)
}

function noteRequest(scanner: Scanner, spelling: string): boolean {
  const request = findBuiltIn(scanner.path, spelling)
  if (request && scanner.request !== 'help') scanner.request = request
  return request !== undefined
}

/** What a spelling, or the last letter of a cluster, may mean at or below `model`. */
const findBelow = (scanner: Scanner, model: CommandModel, spelling: string): Binding | undefined =>
  lookaheadOf(scanner).find(model, spelling) ??
  (spelling[1] === '-' ? undefined : lookaheadOf(scanner).find(model, `-${spelling.at(-1)}`))

/**
 * Passes over the values of an option that belongs to another command, which are no mistakes of their own. Returns
 * whether it knew how many there are.
 */
function skipForeignValues(scanner: Scanner, spelling: string): boolean {
  const { path, canNameCommand, request, tokens, at } = scanner
  const binding =
    (canNameCommand && findBelow(scanner, chosenOf(path), spelling)) || findBelow(scanner, path[0], spelling)
  const wanted = tokens.slice(at, at + ((binding && tupleSizeOf(binding.option)) ?? 1))
  if (wanted.some((word) => word !== undefined && namesCommand(scanner, word))) return false
  if (binding && (canNameCommand || binding.option.secret)) {
    if (isFlag(binding)) takeSwitch(scanner, binding)
    else takeValues(scanner, binding.option, undefined, [])
    return true
  }
  // It may be an option of a command that is not loaded, and its value must not spoil the request.
  if (request && canNameCommand && tokens[at]?.[0] !== '-' && hasUnloadedCommand(chosenOf(path))) {
    scanner.at = Math.min(at + 1, tokens.length)
  }
  return false
}

function reportUnknown(scanner: Scanner, spelling: string, mayHaveValue: boolean): void {
  const { path, namedDepth, issues, tokens, at } = scanner
  const owner = path.findLastIndex(
    ({ bySpelling }, depth) => depth < namedDepth && bySpelling.get(spelling)?.declared.local,
  )
  const suggestion = owner < 0 ? suggestOption(scanner, spelling) : undefined
  // A slip in a name holds no secret.
  const isName = issues.length >= MAX_ISSUES || (suggestion !== undefined && /^[a-z-]+$/i.test(spelling))
  if (owner >= 0) report(scanner, misplacedOption(spelling, path[owner + 1].name))
  else if (isName) report(scanner, unknownOption(spelling, suggestion))
  else if (!scanner.unquotable?.has(tokens[at - 1] as string)) {
    report(scanner, unknownOption(shownWord(path, spelling), suggestion))
  }
  const meant =
    owner < 0 ? suggestion && findBinding(path, suggestion, namedDepth) : path[owner].bySpelling.get(spelling)
  if (meant) scanner.reportedOptions.push(meant.option)
  if (!mayHaveValue) return
  // The word after a mistyped option is its value, not a second mistake.
  const needsValue = meant && meant.option.takes === 'required'
  if (needsValue) takeValues(scanner, meant.option, undefined, [])
  const isUnderstood = needsValue || skipForeignValues(scanner, spelling) || meant
  if (issues.length < MAX_ISSUES && (!isUnderstood || hasUnloadedCommand(path[0]))) markPossibleValues(scanner, at)
}

function readCluster(scanner: Scanner, token: string, spelling: string, cluster: Cluster): void {
  const { unknownLetters, binding, final, end } = cluster
  const isLikeLong = !cluster.isDeclared && spelling.length > 3 && suggestOption(scanner, spelling) !== undefined
  if (isLikeLong || unknownLetters.length > 1 || unknownLetters[0] === '--') {
    // One word is one mistake. What follows the letter of a secret option may be the secret.
    reportUnknown(scanner, binding?.option.secret && !isLikeLong ? token.slice(0, end) : spelling, token === spelling)
    return
  }
  for (let at = 1; at < end - final.length + 1; ) {
    const letter = letterAt(token, at)
    const flag = findBinding(scanner.path, letter, scanner.namedDepth)
    if (flag) setFlag(scanner, flag, true)
    else noteRequest(scanner, letter)
    at += letter.length - 1
  }
  const inline = attachedTo(cluster, token)
  if (unknownLetters.length > 0)
    reportUnknown(scanner, unknownLetters[0], unknownLetters[0] === final && inline === undefined)
  if (!binding) noteRequest(scanner, final)
  else if (unknownLetters.length > 0 && inline !== undefined) scanner.reportedOptions.push(binding.option)
  else readUse(scanner, binding, final, inline)
}

/** Keeps with a deferred option those of its values that the commands named so far would read as their own. */
function deferDashedValues(scanner: Scanner, token: string): void {
  const { deferred, tokens, path } = scanner
  const option = token.includes('=') ? undefined : findBelow(scanner, chosenOf(path), token)?.option
  if (!option?.allowDash) return
  for (let left = tupleSizeOf(option) ?? 1; left > 0; left--) {
    const next = tokens[scanner.at]
    if (next === undefined || namesCommand(scanner, next)) return
    deferred.push(next)
    scanner.at++
  }
  if (!option.variadic && scanner.at < tokens.length) separateDeferred(scanner)
}

/** Keeps an option for a subcommand that is still to be named. */
function defer(scanner: Scanner, token: string, spelling: string): void {
  const { deferred, tokens, at } = scanner
  const defaults = defaultsAhead(scanner)
  deferred.push(token)
  if (defaults.length === 0) deferDashedValues(scanner, token)
  if (defaults.length === 0 || (token[1] === '-' && findBuiltIn(scanner.path, token))) return
  // The first word that is no value chooses the default command, so its options take their values now. What they are
  // is not known until it has been loaded.
  if (defaults.some(({ load }) => load)) {
    scanner.path.push(...defaults)
    return
  }
  const path = [...scanner.path, ...defaults]
  let binding = findBinding(path, spelling, scanner.namedDepth) ?? findEmptying(path, spelling, scanner.namedDepth)
  let inline = token === spelling ? undefined : token.slice(spelling.length + 1)
  if (!binding && token[1] !== '-') {
    const cluster = surveyCluster(scanner, path, token)
    binding = cluster.isDeclared ? cluster.binding : undefined
    inline = attachedTo(cluster, token)
  }
  if (!binding) return
  if (!isFlag(binding)) takeValues(scanner, binding.option, inline, [])
  else if (inline === undefined) takeSwitch(scanner, binding)
  for (let index = at; index < scanner.at; index++) deferred.push(tokens[index])
  // At the end of the line, completion has to see that the option still awaits its value.
  if (scanner.at < tokens.length) separateDeferred(scanner)
}

/** The argument of a command that takes its undeclared options. */
function collectorOf(model: CommandModel): Argument | undefined {
  return model.arguments.find(({ passThrough }) => passThrough === 'unknown')
}

/**
 * What `--no-name` means as a way to empty a list, if it is to be read now. An argument or a subcommand that may have
 * a use for that word comes first.
 */
function findFreeEmptying(scanner: Scanner, spelling: string, mayDefer: boolean): Binding | undefined {
  const model = chosenOf(scanner.path)
  const binding = findEmptying(scanner.path, spelling, scanner.namedDepth)
  if (!binding) return undefined
  const { option } = binding
  // A local list cannot wait on a mere chance, since no subcommand would know it.
  const mayWant = (below: CommandModel): unknown =>
    below.bySpelling.has(spelling) || (!option.local && (below.load || collectorOf(below)))
  if (mayDefer && [...treeOf(model)].some(mayWant)) {
    if (!option.local) scanner.deferredLists = (scanner.deferredLists ?? new Set<Option>()).add(option)
    return undefined
  }
  return collectorOf(model) ? undefined : binding
}

export function readOption(scanner: Scanner, token: string): void {
  const { path, namedDepth } = scanner
  const equals = token.indexOf('=')
  const spelling = equals < 0 ? token : token.slice(0, equals)
  const mayDefer = scanner.canNameCommand && scanner.mayDefer
  const binding = findBinding(path, spelling, namedDepth) ?? findFreeEmptying(scanner, spelling, mayDefer)
  if (binding) {
    if (mayDefer && isContested(scanner, binding)) defer(scanner, token, spelling)
    else readUse(scanner, binding, spelling, equals < 0 ? undefined : token.slice(equals + 1))
    return
  }
  const cluster = token[1] === '-' || equals === 1 ? undefined : surveyCluster(scanner, path, token)
  if (mayDefer && (!cluster?.isDeclared || cluster.isContested)) {
    defer(scanner, token, spelling)
    return
  }
  if (!cluster && noteRequest(scanner, spelling)) return
  const isUndeclared = !cluster || cluster.unknownLetters.length > 0
  const collector = isUndeclared && collectorOf(chosenOf(path))
  if (collector) passTo(scanner, collector, token)
  else if (cluster) readCluster(scanner, token, spelling, cluster)
  else reportUnknown(scanner, spelling, equals < 0)
}

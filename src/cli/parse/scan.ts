import { looksNumeric, readSwitch } from '../../common/from-text.js'
import { suggest } from '../../common/suggest.js'
import { type Binding, type CommandModel, chosenOf, type Path } from '../model/command.js'
import { builtInSpellings, findBinding, hasHelpCommand } from '../model/spellings.js'
import type { Option } from '../values/value.js'
import { MAX_ISSUES, missingValue, strayWord, type UsageIssue, unexpectedValue, unknownOption } from './issues.js'
import { Lookahead } from './lookahead.js'

/** What the command line gave an option: its texts (none if it stood bare), a flag's state or a count. */
export type Given = string[] | boolean | number

/** A command line, sorted into commands, options and other words. No value is converted or checked yet. */
export interface Scan {
  path: CommandModel[]
  given: Map<Option, Given>
  words: string[]
  issues: UsageIssue[]
  /** Options whose value was missing, which need not be reported as absent too. */
  faulty: Option[]
  request: 'help' | 'version' | undefined
  /** Whether the next word could name a subcommand. */
  choosing: boolean
  /** Whether `--` has ended the options. */
  ended: boolean
  /** Whether it stopped at an unknown command, past which nothing can be judged. */
  lost: boolean
  /** The option that would take one more word. */
  awaiting: Option | undefined
}

/** `undefined` separates tokens that were not neighbours, so that no option takes a value from across it. */
type Token = string | undefined

export const commandNames = (model: CommandModel): string[] =>
  [...model.byName]
    .filter(([, child]) => !child.hidden)
    .map(([name]) => name)
    .concat(hasHelpCommand(model) ? 'help' : [])

function visibleSpellings(path: Path): string[] {
  const declared = path.flatMap(({ options }) => options.flatMap((option) => (option.hidden ? [] : option.spellings)))
  return [...declared, ...builtInSpellings(path, 'help'), ...builtInSpellings(path, 'version')]
}

class Scanner implements Scan {
  path: CommandModel[]
  given = new Map<Option, Given>()
  words: string[] = []
  issues: UsageIssue[] = []
  faulty: Option[] = []
  request: Scan['request'] = undefined
  choosing: boolean
  ended = false
  lost = false
  awaiting: Option | undefined = undefined

  #tokens: readonly Token[]
  #at = 0
  /** Unknown options and their possible values, kept for a subcommand that is still to be named. */
  #deferred: Token[] = []
  #mayDefer = true
  #lookahead: Lookahead | undefined
  #afterHelp = false

  constructor(path: Path, argv: readonly string[]) {
    this.path = [...path]
    this.choosing = chosenOf(path).commands.length > 0
    this.#tokens = argv
  }

  run(): this {
    while (!this.lost && !chosenOf(this.path).load) {
      if (this.#at < this.#tokens.length) this.#step(this.#tokens[this.#at++])
      else if (this.#deferred.length > 0) this.#giveUpDeferring()
      else break
    }
    return this
  }

  #step(token: Token): void {
    this.awaiting = undefined
    if (token === undefined) this.#separate()
    else if (this.ended) this.words.push(token)
    else if (token === '--') this.#endOptions()
    else if (this.#isOption(token)) this.#option(token)
    else if (this.#namesCommand(token) && !this.#isDeferredValue(token)) this.#enter(token)
    else if (this.#deferred.length > 0) this.#deferred.push(token)
    else this.#word(token)
  }

  #isOption(token: string): boolean {
    if (token.length < 2 || token[0] !== '-') return false
    return token[1] > '9' || !looksNumeric(token) || findBinding(this.path, token) !== undefined
  }

  #namesCommand(word: string): boolean {
    const model = chosenOf(this.path)
    return this.choosing && (model.byName.has(word) || (word === 'help' && !this.#afterHelp))
  }

  #isDeferredValue(word: string): boolean {
    const option = this.#deferred.at(-1)
    if (option?.[0] !== '-') return false
    this.#lookahead ??= new Lookahead()
    return this.#lookahead.isValue(chosenOf(this.path), option, word)
  }

  #enter(name: string): void {
    const child = chosenOf(this.path).byName.get(name)
    if (child) {
      this.path.push(child)
      this.choosing = child.commands.length > 0
      this.#replay()
    } else {
      this.#afterHelp = true
      this.request = 'help'
      this.#separate()
    }
  }

  #word(word: string): void {
    const model = chosenOf(this.path)
    if (this.choosing && (this.#afterHelp || model.arguments.length === 0)) {
      this.issues.push(strayWord(word, commandNames(model), true))
      this.lost = true
    } else this.words.push(word)
    this.choosing = false
  }

  #endOptions(): void {
    if (this.#deferred.length > 0) {
      this.#at--
      this.#giveUpDeferring()
    } else {
      this.ended = true
      this.choosing = false
    }
  }

  #separate(): void {
    if (this.#deferred.at(-1) !== undefined) this.#deferred.push(undefined)
  }

  #giveUpDeferring(): void {
    this.#mayDefer = false
    this.#replay()
  }

  #replay(): void {
    if (this.#deferred.length === 0) return
    const rest = this.#tokens.slice(this.#at)
    this.#tokens = rest.length > 0 ? this.#deferred.concat(undefined, rest) : this.#deferred
    this.#at = 0
    this.#deferred = []
  }

  #option(token: string): void {
    const equals = token.indexOf('=')
    const spelling = equals < 0 ? token : token.slice(0, equals)
    const binding = findBinding(this.path, spelling)
    if (binding) this.#apply(binding, spelling, equals < 0 ? undefined : token.slice(equals + 1))
    else if (this.choosing && this.#mayDefer && !this.#isKnownCluster(token)) this.#deferred.push(token)
    else if (token[1] === '-' || equals === 1 || this.#isMistypedLong(token, spelling))
      this.#unknown(spelling, equals < 0)
    else this.#cluster(token)
  }

  #isKnownCluster(token: string): boolean {
    for (const letter of token.slice(1)) {
      const binding = findBinding(this.path, `-${letter}`)
      if (binding?.option.takes !== 'none') return binding !== undefined
    }
    return true
  }

  #isMistypedLong(token: string, spelling: string): boolean {
    return spelling.length > 3 && !this.#isKnownCluster(token) && this.#suggest(spelling) !== undefined
  }

  #cluster(token: string): void {
    for (let at = 1; at < token.length; ) {
      const letter = String.fromCodePoint(token.codePointAt(at) as number)
      at += letter.length
      const binding = findBinding(this.path, `-${letter}`)
      const hasEquals = token[at] === '='
      const isLast = at === token.length
      if (!binding) this.#unknown(`-${letter}`, isLast)
      else if (binding.option.takes === 'none' && !hasEquals && !isLast) this.#set(binding, true)
      else {
        this.#apply(binding, `-${letter}`, isLast ? undefined : token.slice(at + +hasEquals))
        return
      }
      if (hasEquals) return
    }
  }

  #suggest(spelling: string): string | undefined {
    if (this.issues.length >= MAX_ISSUES) return undefined
    const known = visibleSpellings(this.path)
    const otherDashes = spelling[1] === '-' ? spelling.slice(1) : `-${spelling}`
    return known.includes(otherDashes) ? otherDashes : suggest(spelling, known)
  }

  #builtIn(spelling: string): Scan['request'] {
    if (spelling === '-h' || spelling === '--help') return 'help'
    return builtInSpellings(this.path, 'version').includes(spelling) ? 'version' : undefined
  }

  #unknown(spelling: string, mayHaveValue: boolean): void {
    const builtIn = this.#builtIn(spelling)
    if (builtIn) {
      if (this.request !== 'help') this.request = builtIn
      return
    }
    const suggestion = this.#suggest(spelling)
    this.#report(unknownOption(spelling, suggestion))
    // The word after a mistyped option is its value, not a second mistake.
    const meant = suggestion && findBinding(this.path, suggestion)?.option
    if (meant && meant.takes === 'required' && mayHaveValue) this.#take(meant, false)
    if (meant) this.faulty.push(meant)
  }

  #report(issue: UsageIssue): void {
    if (this.issues.length < MAX_ISSUES) this.issues.push(issue)
  }

  #apply(binding: Binding, spelling: string, inline: string | undefined): void {
    const { option } = binding
    this.#separate()
    if (option.takes === 'none' || binding.negates) {
      this.#flag(binding, spelling, inline)
      return
    }
    const earlier = option.variadic && this.given.get(option)
    const texts = Array.isArray(earlier) ? earlier : []
    const first = inline ?? this.#take(option, option.takes === 'optional')
    if (first === undefined && option.takes === 'required') {
      this.#lacksValue(option, spelling)
      return
    }
    const greedy = option.variadic && !option.declarative && inline === undefined
    for (let text = first; text !== undefined; text = greedy ? this.#take(option, true) : undefined) texts.push(text)
    this.given.set(option, texts)
  }

  /** The next token, if it can be a value of `option`. */
  #take(option: Option, yieldsToCommand: boolean): string | undefined {
    if (this.#at === this.#tokens.length) this.awaiting = option
    const next = this.#tokens[this.#at]
    if (next === undefined || (yieldsToCommand && this.#namesCommand(next))) return undefined
    if (this.#isOption(next) && (yieldsToCommand || !looksNumeric(next))) return undefined
    this.#at++
    return next
  }

  #lacksValue(option: Option, spelling: string): void {
    const next = this.#tokens[this.#at]
    this.#report(missingValue(option, spelling, next))
    this.faulty.push(option)
    // A token that is no option either was meant as the value. It must not be echoed again, since it may be a secret.
    if (next && next !== '--' && !findBinding(this.path, next.split('=')[0]) && !this.#builtIn(next)) this.#at++
  }

  #flag(binding: Binding, spelling: string, inline: string | undefined): void {
    const { option, negates } = binding
    let state = inline === undefined ? undefined : readSwitch(inline)
    if (inline !== undefined && (state === undefined || negates || option.count)) {
      this.#report(unexpectedValue(option, spelling))
      return
    }
    if (inline === undefined && option.declarative && !negates && !option.count) {
      state = readSwitch(this.#tokens[this.#at] ?? '')
      if (state !== undefined) this.#at++
    }
    this.#set(binding, state ?? true)
  }

  #set({ option, negates }: Binding, state: boolean): void {
    if (option.count) this.given.set(option, negates ? 0 : ((this.given.get(option) as number | undefined) ?? 0) + 1)
    else this.given.set(option, state && !negates)
  }
}

/** Reads a command line in one pass, starting at the last command of `path`. It stops at a command not yet loaded. */
export const scan = (path: Path, argv: readonly string[]): Scan => new Scanner(path, argv).run()

import { looksNumeric, readSwitch } from '../../../common/from-text.js'
import { findBuiltIn } from '../../model/built-ins.js'
import type { Binding } from '../../model/command.js'
import { isShort } from '../../model/params/descriptors.js'
import { accumulates, labelOf, type Option, tupleSizeOf } from '../../model/params/param.js'
import { findBinding } from '../../model/scope.js'
import { missingValue, report, unexpectedValue } from '../issues.js'
import { isOptionToken, namesCommand, type Scanner, separateDeferred } from './scanner.js'
import { shownWord } from './secrets.js'

// Takes the values of one option that has been recognised.

/** The next token, if it can be a value of `option`. `index` counts the words that this use has taken. */
function takeValue(scanner: Scanner, option: Option, index: number, mayBeAbsent: boolean): string | undefined {
  if (scanner.at === scanner.tokens.length) {
    scanner.awaitingOption = option
    scanner.awaitedIndex = index
  }
  const next = scanner.tokens[scanner.at]
  if (next === undefined || (mayBeAbsent && namesCommand(scanner, next))) return undefined
  if (isOptionToken(scanner, next) && (mayBeAbsent || !(option.allowDash || looksNumeric(next)))) return undefined
  scanner.at++
  return next
}

/** Adds the words of one use to `texts`, and returns whether there were enough. `inline` is an attached first one. */
export function takeValues(scanner: Scanner, option: Option, inline: string | undefined, texts: string[]): boolean {
  const least = tupleSizeOf(option) ?? (option.takes === 'required' ? 1 : 0)
  const isGreedy = option.variadic && !option.declarative && inline === undefined
  const most = isGreedy ? Infinity : option.attached ? 0 : least || 1
  let taken = inline === undefined ? 0 : 1
  if (inline !== undefined) texts.push(inline)
  for (; taken < most; taken++) {
    const text = takeValue(scanner, option, taken, taken >= least)
    if (text === undefined) break
    texts.push(text)
  }
  if (taken < least) texts.length -= taken
  return taken >= least
}

/** The state that a builder's flag takes from a following `true` or `false`. */
export function takeSwitch(scanner: Scanner, { option, negates }: Binding): boolean | undefined {
  if (!option.declarative || negates || option.count || option.attached) return undefined
  const state = readSwitch(scanner.tokens[scanner.at] ?? '')
  if (state !== undefined) scanner.at++
  return state
}

export const isFlag = ({ option, negates }: Binding): boolean => option.takes === 'none' || negates

export function setFlag(scanner: Scanner, { option, declared, negates }: Binding, state: boolean): void {
  const { given } = scanner
  if (option.count) given.set(option, negates ? 0 : ((given.get(option) as number | undefined) ?? 0) + 1)
  else given.set(option, state && !negates)
  if (negates && declared !== option) scanner.negatedBy = (scanner.negatedBy ?? new Map()).set(option, declared)
}

function readFlag(scanner: Scanner, binding: Binding, spelling: string, inline: string | undefined): void {
  const { tokens, at, namedDepth: depth, words } = scanner
  const state = inline === undefined ? (takeSwitch(scanner, binding) ?? true) : readSwitch(inline)
  const word = scanner.at > at && tokens[at]
  if (word === '0' || word === '1') {
    scanner.digitSwitches ??= new Map()
    scanner.digitSwitches.set(binding.option, { spelling, word, depth, index: words.length })
  }
  if (state === undefined || (inline !== undefined && (binding.negates || binding.option.count))) {
    report(scanner, unexpectedValue(binding.option, isShort(spelling) ? labelOf(binding.declared) : spelling))
  } else setFlag(scanner, binding, state)
}

function reportMissingValue(scanner: Scanner, option: Option, spelling: string): void {
  const { path, namedDepth } = scanner
  const next = scanner.tokens[scanner.at]
  report(scanner, missingValue(option, spelling, next && shownWord(path, next)))
  scanner.reportedOptions.push(option)
  // A token that is no option either was meant as the value. It must not be echoed again, since it may be a secret.
  if (next && next !== '--' && !findBinding(path, next.split('=')[0], namedDepth) && !findBuiltIn(path, next))
    scanner.at++
}

/** All the words that an option has after one more use, unless that lacks some. */
function takeUse(scanner: Scanner, option: Option, inline: string | undefined): string[] | undefined {
  // Most options take one word, and a list that is grown to hold it costs several times as much.
  if (option.takes === 'required' && !accumulates(option) && !option.valueNames) {
    const text = inline ?? takeValue(scanner, option, 0, false)
    return text === undefined ? undefined : [text]
  }
  const earlier = accumulates(option) && scanner.given.get(option)
  const texts = Array.isArray(earlier) ? earlier : []
  return takeValues(scanner, option, inline, texts) ? texts : undefined
}

/** Reads one use of an option, written as `spelling`, with the value that was attached to it. */
export function readUse(scanner: Scanner, binding: Binding, spelling: string, inline: string | undefined): void {
  const { option } = binding
  separateDeferred(scanner)
  if (binding.implicit && option.declarative) {
    scanner.typedAs ??= new Map()
    scanner.typedAs.set(option, binding.negates ? `--${spelling.slice('--no-'.length)}` : spelling)
  } else scanner.typedAs?.delete(option)
  if (isFlag(binding)) {
    readFlag(scanner, binding, spelling, inline)
    return
  }
  const texts = takeUse(scanner, option, inline)
  if (texts) scanner.given.set(option, texts)
  else reportMissingValue(scanner, option, spelling)
}

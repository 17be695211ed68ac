import { chosenOf, helpConfigurationOf } from '../../model/command.js'
import type { Argument, Option } from '../../model/params/param.js'
import { findEmptying } from '../../model/scope.js'
import { alignedSpelling } from '../../model/shown-spelling.js'
import type { Scan } from '../../parse/scan/scan.js'
import type { LineReader } from './line-reader.js'
import { type Completion, completeValue, NOTHING, type Offer, offersOf, pathOffers } from './values.js'

// Decides what may stand at the cursor. The real scanner has read the words before it, and so knows the command and any
// option that awaits a value. A word with a dash gets options, and any other gets commands and values. Last, those that
// do not start with the word are dropped.

/** An option whose value stands in the same word, after `prefix`. */
interface AttachedValue {
  option: Option
  prefix: string
}

// The spellings that nobody declared are offered only when no declared one fits, so that they do not crowd the list.
function optionOffers({ path, namedDepth }: Scan, word: string, reader: LineReader): Offer[] {
  const bindings = path
    .flatMap(({ bySpelling }) => [...bySpelling])
    .filter(([spelling, binding]) => reader.findBinding(path, spelling, namedDepth) === binding)
    .filter(([, { declared }]) => !declared.hidden)
  const named = path.slice(0, namedDepth + 1)
  const isAligned = helpConfigurationOf(path).layout === 'aligned'
  const offers = [
    ...bindings.flatMap(([spelling, { declared, implicit }]) =>
      implicit
        ? []
        : offersOf([isAligned ? alignedSpelling(path, declared, spelling) : spelling], declared.description),
    ),
    ...(['help', 'version'] as const).flatMap((name) =>
      offersOf(reader.builtInSpellings(named, name), reader.builtInDescription(named, name)),
    ),
  ]
  if (offers.some(({ value }) => value.startsWith(word))) return offers
  return bindings.flatMap(([spelling, { option, declared, negates }]) => {
    const opposite = `--no-${spelling.slice(2)}`
    const negation = reader.findBinding(path, opposite, namedDepth) ?? findEmptying(path, opposite, namedDepth)
    const canNegate = !negates && spelling[1] === '-' && negation?.declared === declared
    return offersOf(canNegate ? [spelling, opposite] : [spelling], option.description)
  })
}

/** The depths of the commands whose subcommands the next word could name. A default command leaves the choice open. */
function choosingDepths({ path, namedDepth, canNameCommand, words, given, optionsEnded }: Scan): number[] {
  const isUsed = (depth: number): boolean =>
    [...path[depth].options, ...path[depth].arguments].some((param) => given.has(param))
  const depths = canNameCommand ? [path.length - 1] : []
  if (words.length > 0 || optionsEnded) return depths
  for (let depth = path.length - 1; depth > namedDepth && !isUsed(depth); depth--) depths.unshift(depth - 1)
  return depths
}

// An alias is offered only where no name of its command is, so that it does not crowd the list.
function commandOffers(scanned: Scan, word: string, reader: LineReader): Offer[] {
  return choosingDepths(scanned).flatMap((depth) => {
    const helpName = !scanned.request && reader.helpCommandOf(scanned.path.slice(0, depth + 1))
    const offers = scanned.path[depth].commands
      .filter(({ hidden }) => !hidden)
      .flatMap(({ name, aliases, summary, description }) =>
        offersOf(name.startsWith(word) ? [name] : aliases, summary || description),
      )
    return helpName ? [...offers, ...offersOf([helpName], 'display help')] : offers
  })
}

/** The arguments that the next word could go to. After a list's first word, any may turn out to be the last. */
function nextArguments(scanned: Scan, reader: LineReader): Argument[] {
  const passing = reader.passingArgument(scanned)
  if (passing) return [passing]
  const all = chosenOf(scanned.path).arguments.filter(({ passThrough }) => !passThrough)
  const listAt = all.findIndex(({ variadic }) => variadic)
  const at = scanned.words.length
  if (listAt < 0 || at < listAt) return all.slice(at, at + 1)
  return at === listAt && all[listAt].required ? [all[listAt]] : all.slice(listAt)
}

/** Finds the first option of a cluster that takes a value: `-vsla` gives `-s`, after the prefix `-vs`. */
function attachedInCluster({ path, namedDepth }: Scan, word: string, reader: LineReader): AttachedValue | undefined {
  let prefix = '-'
  for (const letter of word.slice(1)) {
    const binding = reader.findBinding(path, `-${letter}`, namedDepth)
    if (!binding) return undefined
    prefix += letter
    if (binding.option.takes === 'none' || binding.negates) continue
    if (prefix === word) return undefined
    return { option: binding.option, prefix: word[prefix.length] === '=' ? `${prefix}=` : prefix }
  }
  return undefined
}

async function completeAttached(
  scanned: Scan,
  { option, prefix }: AttachedValue,
  word: string,
  reader: LineReader,
): Promise<Completion> {
  const found = await completeValue(scanned, option, word.slice(prefix.length), 0, reader)
  const whole = prefix + found.prefix
  if (whole.endsWith('=')) return { ...found, prefix: whole }
  // Shells see the start of a value only after `=`, so here each candidate is the whole word.
  const offers = found.paths ? pathOffers(word.slice(whole.length), found.paths) : found.offers
  return { ...NOTHING, offers: offers.map((offer) => ({ ...offer, value: whole + offer.value })) }
}

async function completeOption(scanned: Scan, word: string, reader: LineReader): Promise<Completion> {
  const prefix = word.slice(0, word.indexOf('=') + 1)
  const binding = prefix ? reader.findBinding(scanned.path, prefix.slice(0, -1), scanned.namedDepth) : undefined
  if (binding) {
    const { option, negates } = binding
    if (negates) return NOTHING
    if (option.takes !== 'none') return completeAttached(scanned, { option, prefix }, word, reader)
    return option.attached ? { ...NOTHING, prefix, offers: offersOf([true, false]) } : NOTHING
  }
  const offers = optionOffers(scanned, word, reader)
  const startsName = offers.some(({ value }) => value.startsWith(word))
  const attached = startsName ? undefined : attachedInCluster(scanned, word, reader)
  return attached ? completeAttached(scanned, attached, word, reader) : { ...NOTHING, offers }
}

async function gather(scanned: Scan, word: string, reader: LineReader): Promise<Completion> {
  const { awaitingOption, awaitedIndex, optionsEnded, request } = scanned
  if (scanned.hasUnknownCommand) return NOTHING
  const lacksValue = awaitingOption?.takes === 'required' && scanned.reportedOptions.includes(awaitingOption)
  const isValue = awaitingOption && ((lacksValue && awaitingOption.allowDash) || /^-[\d.]/.test(word))
  if (word[0] === '-' && !optionsEnded && !isValue) return completeOption(scanned, word, reader)
  const completion = { ...NOTHING, offers: lacksValue ? [] : commandOffers(scanned, word, reader) }
  const params = awaitingOption
    ? [awaitingOption]
    : request
      ? []
      : nextArguments(scanned, reader).filter(({ hidden }) => !hidden)
  for (const param of params) {
    const { prefix, paths, offers } = await completeValue(scanned, param, word, awaitedIndex, reader)
    completion.prefix = prefix
    if (completion.paths !== 'file') completion.paths = paths ?? completion.paths
    completion.offers = completion.offers.concat(offers)
  }
  return completion
}

/** The offers that start with `typed`, each once. A control character cannot be passed through a line, nor safely shown. */
export function usableOffers(offers: readonly Offer[], typed: string): Offer[] {
  const usable = offers.filter(({ value }) => value !== '' && value.startsWith(typed) && !/\p{Cc}/u.test(value))
  return [...new Map(usable.map((offer) => [offer.value, offer])).values()]
}

/** The candidates for `word`, after the words that `scanned` has read. */
export async function complete(scanned: Scan, word: string, reader: LineReader): Promise<Completion> {
  const completion = await gather(scanned, word, reader)
  return { ...completion, offers: usableOffers(completion.offers, word.slice(completion.prefix.length)) }
}

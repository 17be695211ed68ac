import { type CommandModel, chosenOf, type Path } from '../model/command.js'
import { builtInSpellings, findBinding, hasHelpCommand } from '../model/spellings.js'
import type { Scan } from '../parse/scan.js'
import type { Candidate } from '../values/settings.js'
import type { Value } from '../values/value.js'
import { type Parser, typedSoFar } from './typed.js'

/** One way to finish a word. */
export interface Offer {
  value: string
  description: string
}

/** What may stand at the cursor. */
export interface Completion {
  /** The start of the word that is not part of the candidates: `--format=`. */
  prefix: string
  /** What the shell should add from the file system. */
  paths: 'file' | 'directory' | undefined
  offers: Offer[]
}

const offersOf = (values: readonly unknown[], description = ''): Offer[] =>
  values.map((value) => ({ value: `${value}`, description }))

async function forValue(
  scanned: Scan,
  value: Value,
  word: string,
  parser: Parser,
): Promise<Omit<Completion, 'prefix'>> {
  const { complete, choices, secret } = value
  if (typeof complete === 'string') return { paths: complete, offers: [] }
  if (complete) {
    const typed = await typedSoFar(scanned, parser)
    const offers = Array.from((await Reflect.apply(complete, undefined, [word, typed])) as Candidate[], (candidate) =>
      typeof candidate === 'object'
        ? { value: `${candidate.value}`, description: candidate.description ?? '' }
        : { value: `${candidate}`, description: '' },
    )
    return { paths: undefined, offers }
  }
  const profile = parser.profileAt(scanned.path, value)
  // As a shell does for a program that it knows nothing of.
  if (!choices && !profile && !secret) return { paths: 'file', offers: [] }
  const isBoolean = profile?.domains.has('boolean') && !profile.literals.some((literal) => typeof literal === 'boolean')
  const known = choices ?? [...(profile?.literals ?? []), ...(isBoolean ? [true, false] : [])]
  return { paths: undefined, offers: secret ? [] : offersOf(known) }
}

// The spellings that nobody declared are offered only when no declared one fits, so that they do not crowd the list.
function optionOffers(path: Path, word: string): Offer[] {
  const bindings = path.flatMap(({ bySpelling }) => [...bySpelling]).filter(([, { option }]) => !option.hidden)
  const declared = [
    ...path.flatMap(({ options }) =>
      options.flatMap(({ spellings, description, hidden }) => (hidden ? [] : offersOf(spellings, description))),
    ),
    ...offersOf(builtInSpellings(path, 'help'), 'display help'),
    ...offersOf(builtInSpellings(path, 'version'), 'output the version number'),
  ]
  if (declared.some(({ value }) => value.startsWith(word))) return declared
  return bindings.flatMap(([spelling, { option, negates }]) => {
    const canNegate = option.takes === 'none' && !negates && spelling[1] === '-'
    return offersOf(canNegate ? [spelling, `--no-${spelling.slice(2)}`] : [spelling], option.description)
  })
}

// An alias is offered only where no name of its command is, so that it does not crowd the list.
function commandOffers(model: CommandModel, word: string, withHelp: boolean): Offer[] {
  const offers = model.commands
    .filter(({ hidden }) => !hidden)
    .flatMap(({ name, aliases, summary, description }) =>
      offersOf(name.startsWith(word) ? [name] : aliases, summary || description),
    )
  return withHelp && hasHelpCommand(model) ? [...offers, ...offersOf(['help'], 'display help')] : offers
}

async function gather(scanned: Scan, word: string, parser: Parser): Promise<Completion> {
  const { path, awaiting, ended, choosing, words, request } = scanned
  const model = chosenOf(path)
  const none = { prefix: '', paths: undefined, offers: [] }
  if (scanned.lost) return none
  if (word[0] === '-' && !ended && !(awaiting && /^-[\d.]/.test(word))) {
    const prefix = word.slice(0, word.indexOf('=') + 1)
    if (!prefix) return { ...none, offers: optionOffers(path, word) }
    const option = findBinding(path, prefix.slice(0, -1))?.option
    return option && option.takes !== 'none'
      ? { prefix, ...(await forValue(scanned, option, word.slice(prefix.length), parser)) }
      : none
  }
  const lacksValue = awaiting?.takes === 'required' && scanned.faulty.includes(awaiting)
  const commands = choosing && !lacksValue ? commandOffers(model, word, !request) : []
  const variadic = model.arguments.find((argument) => argument.variadic)
  const value = awaiting ?? (request ? undefined : (model.arguments[words.length] ?? variadic))
  const found = value ? await forValue(scanned, value, word, parser) : none
  return { prefix: '', paths: found.paths, offers: [...commands, ...found.offers] }
}

/** The candidates for `word`, after the words that `scanned` has read. */
export async function complete(scanned: Scan, word: string, parser: Parser): Promise<Completion> {
  const completion = await gather(scanned, word, parser)
  const typed = word.slice(completion.prefix.length)
  // A control character cannot be passed through a line of the answer, nor safely shown.
  const usable = completion.offers.filter(
    ({ value }) => value !== '' && value.startsWith(typed) && !/\p{Cc}/u.test(value),
  )
  return { ...completion, offers: [...new Map(usable.map((offer) => [offer.value, offer])).values()] }
}

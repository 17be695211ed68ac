import { quote } from '../../../common/quote.js'
import { SYMBOL_PREFIX } from '../../../common/version.js'
import { reasonOf } from '../../../jstc/for-cli/internal.js'
import { argumentChecker, assertArgument, refuse, refuseObject, rethrowWithPrefix } from '../../errors/misuse.js'
import { addArgument } from '../../model/arguments.js'
import type { CommandModel } from '../../model/command.js'
import { addOption } from '../../model/options.js'
import { assertCoherent } from '../../model/params/coherence.js'
import {
  type Draft,
  draftWith,
  finishArgument,
  finishOption,
  isLong,
  isShort,
  type OptionSyntax,
} from '../../model/params/descriptors.js'
import { isOption, type LeafPlace, type Param, type SettingsShape } from '../../model/params/param.js'
import type { ArgumentSettings, OptionSettings } from '../../model/params/settings.js'
import { isReserved, isSpelling } from '../../model/params/usage.js'

/** What an option builder has gathered. */
export interface Spec {
  kind: 'string' | 'number' | 'boolean' | 'positional'
  name: string | undefined
  aliases: string[]
  description: string
  variadic: boolean
  integer?: boolean
  min?: number | undefined
  max?: number | undefined
  /** The names of a tuple's words. */
  valueNames?: readonly string[] | undefined
  attached?: boolean
  /** What help calls the value of a shape's leaf, after its type. */
  valueName?: string
  /** What the author has told help to call the value. */
  placeholder?: string
  /** Set for the builder of a shape's leaf. */
  fromShape?: FromShape
  settings: OptionSettings & ArgumentSettings
}

/** What a leaf has from its shape. `required` and `defaultValue` hold unless its builder is given a default of its own. */
export interface FromShape extends Pick<OptionSettings, 'required' | 'defaultValue'> {
  leaf: LeafPlace
  shape: SettingsShape
  /** The spec as the shape gave it, if the shape's own checks have shown that its settings fit together. */
  coherent: Spec | undefined
}

/** One set of builders on its way into a command. */
interface Addition {
  /** Names the set in errors. */
  argument: string
  model: CommandModel
  global: boolean
  taken?: TakenKeys
}

// Registered, so that the ESM and CommonJS builds know each other's builders.
const SPEC = Symbol.for(`${SYMBOL_PREFIX}builder`)
type Attached = { [SPEC]?: Attachment }

export function attachSpec(builder: object, spec: Spec): void {
  const attached: Attached = builder
  attached[SPEC] = new Attachment(spec)
}

/** A name with its dashes, which may be a reserved spelling. */
export function spellingOf(name: string): string {
  const spelling = name[0] === '-' ? name : isShort(`-${name}`) ? `-${name}` : `--${name}`
  return isSpelling(spelling)
    ? spelling
    : refuse(`the name ${quote(name)} must be a word without '=', commas or spaces.`)
}

/** As `spellingOf`, but it refuses a reserved spelling. `mend` ends the advice, where `reclaim` alone is not enough. */
export function freeSpellingOf(name: string, mend = ''): string {
  const spelling = spellingOf(name)
  return isReserved(spelling)
    ? refuse(`the name ${spelling} is reserved; to take it, use .reclaim('${spelling}')${mend}.`)
    : spelling
}

// `int`, `min` and `max` are shorthand for a type expression.
function typeOfSpec({ kind, integer, min, max, fromShape, settings: { type } }: Spec): OptionSettings['type'] {
  if (kind !== 'number') return type
  const range = min === undefined && max === undefined ? '' : `(${min ?? ''}..${max ?? ''})`
  const shorthand = (integer ? 'integer' : 'number') + range
  if (type === undefined || shorthand === 'number') return type ?? shorthand
  if (typeof type === 'string') return `(${type})&${shorthand}`
  return refuse(`int, min and max cannot narrow ${fromShape ? 'a leaf; change its shape' : 'a Type'}.`)
}

// The checker with a type's names may be set only once the command is mounted. Until then, only syntax can be wrong.
function awaitsChecker(type: unknown): boolean {
  if (typeof type !== 'string') return false
  try {
    argumentChecker.type(type)
    return false
  } catch (error) {
    return reasonOf(error) === 'unknown name'
  }
}

const shortFirst = (spellings: string[]): string[] => [...spellings.filter(isShort), ...spellings.filter(isLong)]

function valueNameOf({ kind, valueName, settings }: Spec): string {
  if (valueName === undefined) return settings.type && kind === 'string' ? 'value' : kind
  // A leaf that is one literal is named after it, which would give a secret away.
  return settings.secret && settings.choices ? 'value' : valueName
}

function syntaxOf(listedAs: string, spec: Spec): OptionSyntax {
  const { kind, aliases, variadic, valueNames, attached, settings } = spec
  // A key that spells a reclaimed name adds nothing.
  const isReclaimed =
    spec.name === undefined && isReserved(spellingOf(listedAs)) && aliases.includes(spellingOf(listedAs))
  const main = spec.name ?? (isReclaimed ? spellingOf(listedAs) : freeSpellingOf(listedAs))
  const others = isReclaimed ? aliases.filter((alias) => alias !== main) : aliases
  const spellings = others.length === 0 ? [main] : shortFirst([...others, main])
  if (kind === 'boolean') return { spellings, takes: 'none', valueName: undefined, attached, variadic, negate: false }
  const isOptional = attached || settings.preset !== undefined
  if (valueNames && isOptional) refuse('a tuple needs all its words, so it cannot be attached() or have a preset().')
  if (attached && variadic) refuse('an attached() value cannot be a list.')
  const valueName = valueNames?.[0] ?? spec.placeholder ?? valueNameOf(spec)
  return {
    spellings,
    takes: isOptional ? 'optional' : 'required',
    valueName,
    valueNames,
    attached,
    variadic,
    negate: false,
  }
}

/** Starts the descriptor of a builder: its own settings, and what its key and its shape add to them. */
function draftFor(listedAs: string, spec: Spec, global: boolean): Draft {
  const { fromShape } = spec
  const draft = draftWith(spec.kind === 'positional' ? 'argument' : 'option', spec.settings)
  draft.key ??= listedAs
  draft.declarative = true
  draft.global = global
  draft.type = typeOfSpec(spec)
  if (!fromShape) return draft
  draft.shape = fromShape.shape
  if (draft.defaultValue !== undefined || draft.defaultFrom) draft.leaf = { ...fromShape.leaf, hasOwnDefault: true }
  else {
    draft.leaf = fromShape.leaf
    draft.required ??= fromShape.required
    if (!('defaultValue' in spec.settings)) draft.defaultValue = fromShape.defaultValue
  }
  return draft
}

function createParam(listedAs: string, spec: Spec, global: boolean): Param {
  const { kind, name = listedAs, description, variadic } = spec
  const draft = draftFor(listedAs, spec, global)
  const param =
    kind === 'positional'
      ? finishArgument(draft, { name, required: false, variadic }, description)
      : finishOption(draft, syntaxOf(listedAs, spec), description)
  if (spec === spec.fromShape?.coherent) return param
  // `min` and `max` do not limit a default, so it is held only to the type that was written out, or implied.
  const { type: written = kind === 'number' ? kind : undefined } = spec.settings
  const type = typeof written === 'object' ? param.type : awaitsChecker(written) ? undefined : written
  assertCoherent(type === param.type ? param : { ...param, type })
  return param
}

/** Whether a handler's record has a shape where `outer` would be, with `inner` in it. */
function isAround(outer: Param, inner: Param): boolean {
  return (outer.leaf?.path ?? [outer.key]).every((key, at) => key === inner.leaf?.path[at])
}

/** The keys of a handler's record, or of the globals, that params have taken. */
class TakenKeys {
  readonly #owners = new Map<string, Param>()
  /** For the dotted key of each nested shape, one of its leaves. */
  readonly #leavesInside = new Map<string, Param>()

  constructor({ model, global }: Addition) {
    for (const param of model.params) if (!param.global === !global) this.take(param)
  }

  /** Adds a param, and returns a key that it would share with an earlier one. `addOption` judges two options. */
  take(param: Param): string | undefined {
    const { key, leaf, global } = param
    const namesake = this.#owners.get(key)
    const inner = this.#leavesInside.get(key)
    const isShared = namesake && (global || !isOption(param) || !isOption(namesake))
    let clash = isShared || (inner && isAround(param, inner)) ? key : undefined
    this.#owners.set(key, param)
    for (let length = 1; leaf && length < leaf.path.length; length++) {
      const outerKey = leaf.path.slice(0, length).join('.')
      const outer = this.#owners.get(outerKey)
      if (outer && isAround(outer, param)) clash = outerKey
      this.#leavesInside.set(outerKey, param)
    }
    return clash
  }
}

/** A builder's inner side. It brings the code that makes params, so that a program without builders can drop that. */
class Attachment {
  readonly #spec: Spec
  /** What it has been made into, so that one builder under one key is one option everywhere. */
  #made: { listedAs: string; param: Param }[] | undefined

  constructor(spec: Spec) {
    this.#spec = spec
  }

  addTo(addition: Addition, listedAs: string): void {
    const { argument, model, global } = addition
    let param: Param
    try {
      param = this.#paramUnder(listedAs, global)
      addition.taken ??= new TakenKeys(addition)
      const clash = addition.taken.take(param)
      if (clash !== undefined) refuse(`the key ${quote(clash)} is used twice.`)
    } catch (error) {
      rethrowWithPrefix(`${argument}.${listedAs}`, error)
    }
    if (isOption(param)) addOption(model, param)
    else if (global) refuse(`${argument}.${listedAs}: a positional cannot be global.`)
    else addArgument(model, param)
  }

  #paramUnder(listedAs: string, global: boolean): Param {
    const known = this.#made?.find((made) => made.listedAs === listedAs && made.param.global === global)
    if (known) return known.param
    const param = createParam(listedAs, this.#spec, global)
    this.#made ??= []
    this.#made.push({ listedAs, param })
    return param
  }
}

/** Adds a set of builders to a command. `argument` names the set in errors. */
export function addBuilders(argument: string, model: CommandModel, builders: object, global = false): void {
  const addition = { argument, model, global }
  for (const key of Object.keys(builders)) {
    const builder = (builders as Record<string, Attached | undefined>)[key]
    const attachment = builder?.[SPEC] ?? refuseBuilder(`${argument}.${key}`, builder)
    attachment.addTo(addition, key)
  }
}

function refuseBuilder(where: string, given: unknown): never {
  assertArgument(where, given, 'object')
  refuseObject(where, given, 'builder', 'expected string(), number(), boolean() or positional().')
}

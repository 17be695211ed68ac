import { quote } from '../../common/quote.js'
import { assertArgument, inputs, naming, refuse } from '../errors/misuse.js'
import { addArgument } from '../model/arguments.js'
import type { CommandModel } from '../model/command.js'
import { addOption } from '../model/options.js'
import { assertCoherent } from '../values/coherence.js'
import { createArgument, createOption, isShort, type OptionSyntax } from '../values/descriptors.js'
import type { ArgumentSettings, OptionSettings } from '../values/settings.js'
import { isReserved, isSpelling } from '../values/usage.js'
import { isOption, type Leaf, type Shape, type Traits, type Value } from '../values/value.js'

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
  valueNames?: readonly string[]
  attached?: boolean
  /** What help calls the value, where that is not its kind. */
  valueName?: string
  /** Set for the builder of a shape's leaf: `fallback` has the settings that hold unless the builder is given its own. */
  fromShape?: { leaf: Leaf; shape: Shape; fallback: Pick<OptionSettings, 'required' | 'defaultValue'> }
  settings: OptionSettings & ArgumentSettings
}

/** A builder's spec, and what it has been made into, so that one builder under one key is one option everywhere. */
interface Attachment {
  spec: Spec
  made: Record<string, Value> | undefined
}

// Registered, so that the ESM and CommonJS builds know each other's builders.
const SPEC = Symbol.for('@x/lib/cli/builder')
type Builder = { [SPEC]?: Attachment }

export function attachSpec(builder: object, spec: Spec): void {
  ;(builder as Builder)[SPEC] = { spec, made: undefined }
}

/** A name with its dashes, which may be a reserved spelling. */
export function spellingOf(name: string): string {
  const spelling = name[0] === '-' ? name : isShort(`-${name}`) ? `-${name}` : `--${name}`
  return isSpelling(spelling)
    ? spelling
    : refuse(`the name ${quote(name)} must be a word without '=', commas or spaces.`)
}

/** As `spellingOf`, but it refuses a reserved spelling. */
export function freeSpellingOf(name: string): string {
  const spelling = spellingOf(name)
  return isReserved(spelling)
    ? refuse(`the name ${spelling} is reserved; to take it, use .reclaim('${spelling}').`)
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
    inputs.type(type)
    return false
  } catch (error) {
    return (error as Error).message.includes('unknown name')
  }
}

function syntaxOf(listedAs: string, spec: Spec): OptionSyntax {
  const { kind, aliases, variadic, valueNames, attached, settings } = spec
  // A key that spells a reclaimed name adds nothing.
  const isReclaimed =
    spec.name === undefined && isReserved(spellingOf(listedAs)) && aliases.includes(spellingOf(listedAs))
  const main = spec.name ?? (isReclaimed ? spellingOf(listedAs) : freeSpellingOf(listedAs))
  const names = [...(isReclaimed ? aliases.filter((alias) => alias !== main) : aliases), main]
  const spellings = [...names.filter(isShort), ...names.filter((spelling) => !isShort(spelling))]
  if (kind === 'boolean') return { spellings, takes: 'none', valueName: undefined, variadic, negate: false }
  const isOptional = attached || settings.preset !== undefined
  if (valueNames && isOptional) refuse('a tuple needs all its words, so it cannot be attached() or have a preset().')
  if (attached && variadic) refuse('an attached() value cannot be a list.')
  // A leaf that is one literal is named after it.
  const ofLeaf = settings.secret && settings.choices ? 'value' : spec.valueName
  const valueName =
    valueNames?.[0] ?? (spec.valueName && ofLeaf) ?? (settings.type && kind === 'string' ? 'value' : kind)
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

/** The settings that a leaf has from its shape. A default of the builder's own takes the place of both. */
function settingsFromShape({ fromShape, settings }: Spec): OptionSettings & Traits {
  if (!fromShape) return {}
  const { leaf, shape, fallback } = fromShape
  return settings.defaultValue === undefined
    ? { ...fallback, leaf, shape }
    : { leaf: { ...leaf, hasOwnDefault: true }, shape }
}

function createValue(listedAs: string, spec: Spec, global: boolean): Value {
  const { kind, name = listedAs, description, variadic } = spec
  const settings = {
    key: listedAs,
    ...settingsFromShape(spec),
    ...spec.settings,
    type: typeOfSpec(spec),
    declarative: true,
    global,
  }
  const value =
    kind === 'positional'
      ? createArgument({ name, required: false, variadic }, description, settings)
      : createOption(syntaxOf(listedAs, spec), description, settings)
  // `min` and `max` do not limit a default, so it is held only to the type that was written out, or implied.
  const { type = kind === 'number' ? kind : undefined } = spec.settings
  if (typeof type === 'object') assertCoherent(value)
  else assertCoherent({ ...value, type: awaitsChecker(type) ? undefined : type })
  return value
}

/** Whether two values would have one place in a handler's record: by one key, or by one being a shape around the other. */
function sharePlace(one: Value, other: Value): boolean {
  const [shorter, longer] = [one, other].map(({ leaf, key }) => leaf?.path ?? [key]).sort((a, b) => a.length - b.length)
  return one.key === other.key || shorter.every((key, index) => key === longer[index])
}

function assertPlaceFree(model: CommandModel, value: Value): void {
  const rivals = [
    ...model.options.filter(({ global }) => !global === !value.global),
    ...(value.global ? [] : model.arguments),
  ]
  for (const rival of rivals) {
    const isChecked = value.global || !isOption(value) || !isOption(rival)
    if (rival.key === value.key ? isChecked : (rival.leaf || value.leaf) && sharePlace(rival, value)) {
      refuse(`the key ${quote(rival.key.length < value.key.length ? rival.key : value.key)} is used twice.`)
    }
  }
}

/** Adds a set of builders to a command. `argument` names the set in errors. */
export function addBuilders(argument: string, model: CommandModel, builders: object, global = false): void {
  for (const [key, builder] of Object.entries(builders)) {
    const where = `${argument}.${key}`
    assertArgument(where, builder, 'object')
    const attachment =
      (builder as Builder)[SPEC] ?? refuse(`${where}: expected string(), number(), boolean() or positional().`)
    const id = `${global}:${key}`
    attachment.made ??= {}
    attachment.made[id] ??= naming(where, () => createValue(key, attachment.spec, global))
    const value = attachment.made[id]
    naming(where, () => assertPlaceFree(model, value))
    if (isOption(value)) addOption(model, value)
    else if (global) refuse(`${where}: a positional cannot be global.`)
    else addArgument(model, value)
  }
}

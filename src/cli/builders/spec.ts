import { quote } from '../../common/quote.js'
import { assertArgument, inputs, naming, refuse } from '../errors/misuse.js'
import { addArgument } from '../model/arguments.js'
import type { CommandModel } from '../model/command.js'
import { addOption } from '../model/options.js'
import { assertCoherent, createArgument, createOption, isShort } from '../values/descriptors.js'
import type { OptionSettings } from '../values/settings.js'
import { isSpelling } from '../values/usage.js'
import { isOption, type Value } from '../values/value.js'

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
  settings: OptionSettings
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

const RESERVED = ['-h', '--help', '-v', '--version']

/** A builder's name with its dashes. */
export function withDashes(name: string): string {
  const spelling = name[0] === '-' ? name : isShort(`-${name}`) ? `-${name}` : `--${name}`
  if (!isSpelling(spelling)) refuse(`the name ${quote(name)} must be a word without '=', commas or spaces.`)
  if (RESERVED.includes(spelling)) refuse(`the name ${spelling} is reserved.`)
  return spelling
}

// `int`, `min` and `max` are shorthand for a type expression.
function typeOfSpec({ kind, integer, min, max, settings: { type } }: Spec): OptionSettings['type'] {
  if (kind !== 'number') return type
  const range = min === undefined && max === undefined ? '' : `(${min ?? ''}..${max ?? ''})`
  const shorthand = (integer ? 'integer' : 'number') + range
  if (type === undefined || shorthand === 'number') return type ?? shorthand
  return typeof type === 'string' ? `(${type})&${shorthand}` : refuse('int, min and max cannot narrow a Type.')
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

function createValue(listedAs: string, spec: Spec, global: boolean): Value {
  const { kind, name, description, variadic } = spec
  const settings = { key: listedAs, ...spec.settings, type: typeOfSpec(spec), declarative: true, global }
  let value: Value
  if (kind === 'positional') {
    value = createArgument({ name: name ?? listedAs, required: false, variadic }, description, settings)
  } else {
    const names = [...spec.aliases, name ?? withDashes(listedAs)]
    const spellings = [...names.filter(isShort), ...names.filter((spelling) => !isShort(spelling))]
    const takes = kind === 'boolean' ? 'none' : settings.preset === undefined ? 'required' : 'optional'
    const valueName = kind === 'boolean' ? undefined : spec.settings.type && kind === 'string' ? 'value' : kind
    value = createOption({ spellings, takes, valueName, variadic, negate: false }, description, settings)
  }
  // `min` and `max` do not limit a default, so it is held only to the type that was written out, or implied.
  const { type = kind === 'number' ? kind : undefined } = spec.settings
  assertCoherent({ ...value, type: awaitsChecker(type) ? undefined : type })
  return value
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
    const rivals = global
      ? model.options.filter((option) => option.global)
      : [...model.arguments, ...(isOption(value) ? [] : model.options)]
    if (rivals.some((rival) => rival.key === value.key)) refuse(`${where}: the key ${quote(value.key)} is used twice.`)
    if (isOption(value)) addOption(model, value)
    else if (global) refuse(`${where}: a positional cannot be global.`)
    else addArgument(model, value)
  }
}

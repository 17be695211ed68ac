import type { JSTypeChecker } from '../../jstc/index.js'
import { isRegisteredFor } from '../../jstc/internal.js'
import { inputs } from '../errors/misuse.js'
import { type CommandModel, checkerAt, type Example, type Path } from '../model/command.js'
import { SETTING_NAMES } from '../values/settings.js'
import { isOption, type Value } from '../values/value.js'
import { encode } from './stored-value.js'

export const FORMAT_VERSION = 1

/** A command and all below it, as JSON data. */
export interface CommandState {
  /** Set on the outermost command. A state without it is read as version 1. */
  formatVersion?: number
  name: string
  aliases?: string[]
  version?: string
  summary?: string
  description?: string
  hidden?: boolean
  group?: string
  metadata?: unknown
  examples?: Example[]
  helpConfiguration?: Record<string, unknown>
  help?: string
  arguments?: Record<string, unknown>[]
  options?: Record<string, unknown>[]
  commands?: CommandState[]
  /** What this command had that cannot be stored. */
  dropped?: string[]
}

/** The fields that are set and can be stored, with the keys of those that cannot under `dropped`. */
function store(fields: Record<string, unknown>, alreadyDropped: readonly string[] = []): Record<string, unknown> {
  const state: Record<string, unknown> = {}
  const dropped = [...alreadyDropped]
  for (const [key, value] of Object.entries(fields)) {
    try {
      if (value !== undefined) state[key] = encode(value)
    } catch {
      dropped.push(key)
    }
  }
  return dropped.length > 0 ? { ...state, dropped } : state
}

// A type is stored as its expression, with the registered names that it uses: without them, a handler that shadows
// `email` would silently give way to the predefined one.
function storedType({ type, needs }: Value, checker: JSTypeChecker | undefined): Record<string, unknown> {
  if (type === undefined) return {}
  const expression = `${type}`
  const isRegistered = (name: string) =>
    typeof type === 'string' ? checker?.hasCustomHandler(name) : isRegisteredFor(type, name)
  const words = expression.replace(/'(?:\\.|[^'\\])*'|"(?:\\.|[^"\\])*"/g, '').match(/[A-Za-z_$][\w$]*/g) ?? []
  const used = needs ?? [...new Set([expression, ...words])].filter(isRegistered)
  if (typeof type !== 'string') {
    const reader = inputs.fork()
    for (const name of used) reader.addCustomHandler(name, () => true)
    try {
      reader.type(expression)
    } catch {
      return { type }
    }
  }
  return { type: expression, needs: used.length > 0 ? used : undefined }
}

function saveValue(value: Value, checker: JSTypeChecker | undefined): Record<string, unknown> {
  const { name, description, variadic, declarative } = value
  const syntax = isOption(value)
    ? { spellings: value.spellings, takes: value.takes, valueName: value.valueName, negate: value.negate }
    : { name }
  const settings = Object.fromEntries(SETTING_NAMES.map((key) => [key, value[key as keyof Value]]))
  // A schema may be a plain object, but is of no use without its functions.
  const schema = value.schema?.['~standard'].validate
  return store(
    { ...syntax, variadic, description, ...settings, schema, ...storedType(value, checker), declarative },
    value.dropped,
  )
}

function saveCommand(path: Path, model: CommandModel): CommandState {
  const { name, aliases, version, summary, description, hidden, group, metadata, load } = model
  const { handler, transform, help } = model.behaviour
  const here = [...path, model]
  const checker = checkerAt(here)
  const { dropped = [], ...helpConfiguration } = store(model.helpConfiguration)
  const lostHelp = (dropped as string[]).map((key) => `helpConfiguration.${key}`)
  return {
    ...store(
      { name, aliases, version, summary, description, hidden, group, metadata, help, handler, transform, load },
      lostHelp,
    ),
    name,
    examples: model.examples.map((example) => store({ ...example }) as unknown as Example),
    helpConfiguration,
    arguments: model.arguments.map((argument) => saveValue(argument, checker)),
    options: model.options.map((option) => saveValue(option, checker)),
    commands: model.commands.map((child) => saveCommand(here, child)),
  }
}

export const saveState = (path: Path): CommandState => ({
  formatVersion: FORMAT_VERSION,
  ...saveCommand(path.slice(0, -1), path[path.length - 1]),
})

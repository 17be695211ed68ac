import { createPlainChecker, isRegisteredFor } from '../../../jstc/for-cli/internal.js'
import type { JSTypeChecker } from '../../../jstc/index.js'
import {
  type BuiltIns,
  type CommandModel,
  type ConstraintKind,
  checkerAt,
  chosenOf,
  type Example,
  type Path,
  treeOf,
} from '../command.js'
import { type Argument, isOption, type Option, type Param } from '../params/param.js'
import { SETTING_NAMES, SETTINGS } from '../params/settings.js'
import { isReserved } from '../params/usage.js'
import { findDeclared } from '../scope.js'
import { encode } from './stored-value.js'

/** The newest format. A state is written in the oldest that can hold it. */
export const FORMAT_VERSION = 4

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
  helpTexts?: { position: 'before' | 'after'; text: string }[]
  constraints?: [kind: ConstraintKind, names: string[]][]
  defaultCommand?: string
  builtIns?: BuiltIns
  config?: boolean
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
function storedType({ type, needs }: Param, checker: JSTypeChecker | undefined): Record<string, unknown> {
  if (type === undefined) return {}
  const expression = `${type}`
  const isRegistered = (name: string) =>
    typeof type === 'string' ? checker?.hasCustomHandler(name) : isRegisteredFor(type, name)
  const words = expression.replace(/'(?:\\.|[^'\\])*'|"(?:\\.|[^"\\])*"/g, '').match(/[A-Za-z_$][\w$]*/g) ?? []
  const used = needs ?? [...new Set([expression, ...words])].filter(isRegistered)
  if (typeof type !== 'string') {
    try {
      createPlainChecker(used).type(expression)
    } catch {
      return { type }
    }
  }
  return { type: expression, needs: used.length > 0 ? used : undefined }
}

function pick<Source>(source: Source, keys: readonly (keyof Source)[]): Record<string, unknown> {
  return Object.fromEntries(keys.map((key) => [key, source[key]]))
}

function saveParam(param: Param, checker: JSTypeChecker | undefined): Record<string, unknown> {
  const { declarative, leaf, shape, dropped = [] } = param
  const fields = {
    ...(isOption(param)
      ? pick(param, ['spellings', 'takes', 'valueName', 'negate', 'valueNames', 'attached'])
      : { name: param.name }),
    ...pick(param, ['variadic', 'description', ...SETTING_NAMES]),
    // A schema may be a plain object, but is of no use without its functions.
    schema: param.schema?.['~standard'].validate,
    ...storedType(param, checker),
    declarative,
    leaf: leaf && { ...leaf },
  }
  return store(fields, [...dropped, ...(shape?.lossesOf(param as Option) ?? [])])
}

/** The parts of a command that format 1 lacks. Each is left out unless it is used. */
function partsSinceFormat2({
  helpTexts,
  constraints,
  defaultCommand,
  builtIns,
}: CommandModel): Record<string, unknown> {
  return store({
    helpTexts: helpTexts.length > 0 ? helpTexts.filter(({ text }) => typeof text === 'string') : undefined,
    constraints: constraints.length > 0 ? constraints : undefined,
    defaultCommand,
    builtIns: builtIns && JSON.parse(JSON.stringify(builtIns)),
  })
}

function saveCommand(path: Path, model: CommandModel): CommandState {
  const { handler, transform, help, output, tool } = model.behaviour
  const here = [...path, model]
  const checker = checkerAt(here)
  const { dropped = [], ...helpConfiguration } = store(model.helpConfiguration)
  const lost = (dropped as string[]).map((key) => `helpConfiguration.${key}`)
  if (model.helpTexts.some(({ text }) => typeof text === 'function')) lost.push('helpText')
  if (model.middleware.length > 0) lost.push('use')
  // Both describe the handler, and go with it: a new one must not be served to agents unasked.
  if (output) lost.push('output')
  if (tool) lost.push('tool')
  return {
    ...store(
      {
        ...pick(model, [
          'name',
          'aliases',
          'version',
          'summary',
          'description',
          'hidden',
          'group',
          'metadata',
          'config',
        ]),
        help,
        handler,
        transform,
        load: model.load,
      },
      lost,
    ),
    name: model.name,
    examples: model.examples.map(({ line, description }) => ({ line, ...store({ description }) })),
    helpConfiguration,
    arguments: model.arguments.map((argument) => saveParam(argument, checker)),
    options: model.options.map((option) => saveParam(option, checker)),
    commands: model.commands.map((child) => saveCommand(here, child)),
    ...partsSinceFormat2(model),
  }
}

/** The oldest format that has all the settings which are used at or below `model`. */
function formatOfSettings(model: CommandModel): number {
  const models = [...treeOf(model)]
  const params = models.flatMap((each) => each.params)
  const used = SETTING_NAMES.filter((name) =>
    params.some((param) => param[name] !== undefined || param.dropped?.includes(name)),
  )
  const hasLayout = models.some(({ helpConfiguration }) => helpConfiguration.layout !== undefined)
  const hasAttachedFlag = params.some((param) => isOption(param) && param.attached && param.takes === 'none')
  if (hasAttachedFlag || models.some(({ config }) => config !== undefined)) return 4
  return Math.max(hasLayout ? 3 : 1, ...used.map((name) => SETTINGS[name].since ?? 1))
}

/** Whether a reader of format 1 would refuse or misread the structure at or below the last command of `path`. */
function needsFormat2(path: Path): boolean {
  const model = chosenOf(path)
  const above = path.slice(0, -1)
  const hidesAnother = (option: Option): boolean =>
    above.some(({ byKey }) => (byKey.get(option.key) ?? option) !== option) ||
    option.spellings.some((spelling) => {
      const binding = findDeclared(above, spelling)
      return binding !== undefined && !binding.implicit && binding.option !== option
    })
  const isLaterOption = (option: Option): boolean =>
    !!(option.valueNames || option.attached || option.leaf) ||
    (!!option.declarative && (option.spellings.some(isReserved) || hidesAnother(option)))
  const isLaterArgument = (argument: Argument, index: number): boolean =>
    !argument.declarative && !!argument.required && model.arguments[index - 1]?.required === false
  return (
    Object.keys(partsSinceFormat2(model)).length > 0 ||
    model.options.some(isLaterOption) ||
    model.arguments.some(isLaterArgument) ||
    model.commands.some((child) => needsFormat2([...path, child]))
  )
}

export const saveState = (path: Path): CommandState => ({
  formatVersion: Math.max(needsFormat2(path.slice(-1)) ? 2 : 1, formatOfSettings(chosenOf(path))),
  ...saveCommand(path.slice(0, -1), chosenOf(path)),
})

import { arrayOf, assertExpressionSyntax, copyOf } from '../../../jstc/for-cli/internal.js'
import { assertArgument, assertSettings, type Rules, refuse, withErrorPrefix } from '../../errors/misuse.js'
import { addArgument } from '../arguments.js'
import { setBuiltIns } from '../built-ins.js'
import { type CommandModel, createModel, pathTo } from '../command.js'
import { addConstraints } from '../constraints.js'
import { addOption } from '../options.js'
import { createArgument, createOption, type OptionSyntax } from '../params/descriptors.js'
import type { LeafPlace, Option } from '../params/param.js'
import { rulesFor, SETTING_NAMES, SETTINGS } from '../params/settings.js'
import { isSpelling } from '../params/usage.js'
import { assertFitsUnder, MAX_DEPTH, mount, rename, setDefaultCommand, takeStructure } from '../tree.js'
import { type CommandState, FORMAT_VERSION } from './save.js'
import { decode } from './stored-value.js'

/** What restoring needs from the layers above the model. */
export interface Restorer {
  /** Makes a subcommand through the subclass hook of `parent`. */
  create(parent: CommandModel, name: string): CommandModel
  helpRules: Rules
}

function decodeAt(where: string, data: unknown): unknown {
  try {
    return decode(data)
  } catch (error) {
    return refuse(`${where} is not a stored value: ${(error as Error).message}.`)
  }
}

function readParam(where: string, stored: Record<string, unknown>, rules: Rules): Option {
  const fields = { ...stored }
  for (const key of SETTING_NAMES) {
    if (SETTINGS[key].holdsValues && key in fields) fields[key] = decodeAt(`${where}.${key}`, fields[key])
  }
  const traits = {
    description: 'string',
    variadic: 'boolean',
    declarative: 'boolean',
    dropped: 'string[]',
    needs: 'string[]',
  }
  assertSettings(where, fields, { ...rules, ...traits })
  // Only the syntax can be checked here, since the checker with the type's names may be set later.
  try {
    if (fields.type !== undefined && !(fields.needs as string[] | undefined)?.includes(fields.type as string)) {
      assertExpressionSyntax(fields.type as string)
    }
  } catch (error) {
    refuse(`${where}.type: ${(error as Error).message}`)
  }
  return { description: '', variadic: false, ...fields } as Option
}

function readOption(where: string, stored: Record<string, unknown>): Option {
  const syntax = { spellings: 'string[](1..)', takes: "'none'|'optional'|'required'" }
  assertArgument(where, stored, syntax)
  const fields = readParam(where, stored, {
    ...rulesFor('option', true),
    ...syntax,
    valueName: 'string',
    negate: 'boolean',
    valueNames: 'string[](2..)',
    attached: 'boolean',
    leaf: {
      path: 'string[](1..100)',
      optionalAt: 'integer(0..)',
      isNeeded: 'boolean',
      isJson: 'boolean',
      isNullable: 'boolean',
    },
  })
  const { spellings, takes, negate = false, variadic, valueNames, attached, leaf } = fields
  const main = spellings.findLast((spelling) => spelling[1] === '-')
  if (
    !spellings.every(isSpelling) ||
    (negate && (takes !== 'none' || !main?.startsWith('--no-'))) ||
    (variadic && takes === 'none') ||
    (valueNames && takes !== 'required') ||
    (attached && (variadic || (takes === 'none' ? !fields.declarative : takes !== 'optional')))
  ) {
    refuse(`${where} does not describe a possible option.`)
  }
  const read: OptionSyntax = { ...fields, spellings: [...spellings], valueNames: valueNames && [...valueNames], negate }
  return createOption(read, fields.description, { ...fields, leaf: copyOf(leaf) as LeafPlace | undefined })
}

/** Gives `model` all that a state holds. Returns the fields that it has set, apart from the name and the structure. */
function fill(
  model: CommandModel,
  state: CommandState,
  where: string,
  depth: number,
  restorer: Restorer,
): Partial<CommandModel> {
  if (depth > MAX_DEPTH) refuse(`commands cannot nest deeper than ${MAX_DEPTH} levels.`)
  assertSettings(where, state, {
    formatVersion: 'unknown',
    name: 'string',
    aliases: 'string[]',
    version: 'string',
    summary: 'string',
    description: 'string',
    hidden: 'boolean',
    group: 'string',
    metadata: 'unknown',
    help: 'string',
    examples: arrayOf({ line: 'string', 'description?': 'string' }),
    helpConfiguration: 'Record',
    arguments: 'Record[]',
    options: 'Record[]',
    commands: 'Record[]',
    helpTexts: arrayOf({ position: "'before'|'after'", text: 'string' }),
    constraints: 'array',
    defaultCommand: 'string',
    builtIns: 'Record',
    config: 'boolean',
    dropped: 'string[]',
  })
  const { name, aliases = [], examples = [], helpTexts = [] } = state
  const helpConfiguration = decodeAt(`${where}.helpConfiguration`, state.helpConfiguration ?? {})
  assertSettings(`${where}.helpConfiguration`, helpConfiguration, restorer.helpRules)
  takeStructure(model, createModel(name, model.facade))
  rename(model, name, [...aliases])
  const fields = {
    version: state.version,
    summary: state.summary,
    description: state.description ?? '',
    hidden: state.hidden ?? false,
    group: state.group,
    config: state.config,
    helpConfiguration: helpConfiguration as CommandModel['helpConfiguration'],
    metadata: decodeAt(`${where}.metadata`, state.metadata),
    examples: examples.map(({ line, description }) => ({ line, description })),
    helpTexts: helpTexts.map(({ position, text }) => ({ position, text })),
    builtIns: undefined,
    behaviour: { ...model.behaviour, help: state.help },
    load: state.dropped?.includes('load') ? () => refuse('setState: it was saved before it was loaded.') : undefined,
  }
  Object.assign(model, fields)

  state.arguments?.forEach((stored, index) => {
    const at = `${where}.arguments[${index}]`
    assertArgument(at, stored, { name: 'string(1..)' })
    const read = readParam(at, stored, { ...rulesFor('argument', true), name: 'string' })
    addArgument(model, createArgument({ ...read, required: false }, read.description, read))
  })
  state.options?.forEach((stored, index) => {
    const option = readOption(`${where}.options[${index}]`, stored)
    addOption(model, sharedWithAncestor(model, option, stored) ?? option)
  })
  // Before the subcommands, since a default command may have been saved before it was added.
  withErrorPrefix(where, () => {
    addConstraints(model, state.constraints ?? [])
    setDefaultCommand(model, state.defaultCommand)
    if (state.builtIns) setBuiltIns(model, state.builtIns)
  })
  state.commands?.forEach((stored, index) => {
    const at = `${where}.commands[${index}]`
    assertArgument(at, stored, { name: 'string' })
    const child = restorer.create(model, stored.name)
    mount(model, child)
    fill(child, stored, at, depth + 1, restorer)
  })
  return { ...fields, builtIns: model.builtIns }
}

// A builder used by both a command and its subcommand is one option, and must come back as one.
const storedAs = new WeakMap<Option, string>()
function sharedWithAncestor(model: CommandModel, option: Option, stored: object): Option | undefined {
  if (!option.declarative || option.local) return undefined
  const text = JSON.stringify(stored)
  storedAs.set(option, text)
  const nearest = pathTo(model)
    .findLast(({ byKey }) => byKey.has(option.key))
    ?.byKey.get(option.key)
  return nearest && storedAs.get(nearest) === text ? nearest : undefined
}

/** Replaces the definition of `model` and all below it. Nothing changes unless the whole state is valid. */
export function restoreState(model: CommandModel, state: CommandState, restorer: Restorer): void {
  assertArgument('state', state, { 'formatVersion?': 'integer(1..)' })
  if ((state.formatVersion ?? 1) > FORMAT_VERSION) {
    refuse(`the state has formatVersion ${state.formatVersion}, but this release reads up to ${FORMAT_VERSION}.`)
  }
  assertArgument('state', state, { name: 'string' })
  const draft = { ...createModel(state.name, model.facade), behaviour: model.behaviour }
  const fields = fill(draft, state, 'state', 1, restorer)
  assertFitsUnder(pathTo(model).slice(0, -1), draft)
  rename(model, draft.name, draft.aliases)
  takeStructure(model, draft)
  Object.assign(model, fields)
}

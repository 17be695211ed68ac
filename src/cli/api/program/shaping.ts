import { quote } from '../../../common/quote.js'
import { type Rules, refuse } from '../../errors/misuse.js'
import { setBuiltIns } from '../../model/built-ins.js'
import type { BuiltIns, CommandModel } from '../../model/command.js'
import { defaultCommandOf, setDefaultCommand } from '../../model/tree.js'
import { assertVariablesDiffer } from '../../model/variables.js'

/** The settings of a program that change what its command line means. */
export interface ShapingSettings {
  /** The subcommand to choose when the line names none. */
  defaultCommand?: string
  /** Changes to the help and version options and the help command. */
  builtIns?: BuiltIns
  /** Gives each option without an `env` a variable: this, the names of the subcommands down to its own, and its key. */
  envPrefix?: string
}

export const SHAPING_RULES: Rules = { defaultCommand: 'string', builtIns: 'Record', envPrefix: 'string' }

/** Applies them to a root that has all its options and subcommands. */
export function applyShapingSettings(
  root: CommandModel,
  { defaultCommand, builtIns, envPrefix }: ShapingSettings,
): void {
  if (defaultCommand !== undefined) setDefaultCommand(root, defaultCommand)
  if (!root.load) defaultCommandOf(root)
  if (builtIns) setBuiltIns(root, builtIns)
  if (envPrefix === undefined) return
  if (!/^[^\0=]+$/.test(envPrefix)) refuse(`envPrefix: ${quote(envPrefix)} cannot start the name of a variable.`)
  root.envPrefix = envPrefix
  assertVariablesDiffer(root)
}

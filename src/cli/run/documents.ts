import type { NoNames } from '../../jstc/for-cli/internal.js'
import type { OptionSet } from '../api/builders/option-set.js'
import type { Command } from '../api/fluent/command.js'
import { isConfigOption, programRoot } from '../api/program/root.js'
import {
  assertProgramSettings,
  type ProgramSettings,
  processOf,
  RUN_RULES,
  type RunSettings,
} from '../api/program/settings.js'
import { type Rules, refuse, withErrorPrefix } from '../errors/misuse.js'
import { Help } from '../help/help.js'
import { withHelp } from '../help/render.js'
import { viewOf } from '../help/view.js'
import { environmentOf } from '../host/process.js'
import type { CommandModel } from '../model/command.js'
import { loadTree } from '../model/lazy.js'
import { findType } from '../model/params/param-type.js'
import type { DocumentedProgram } from '../on-demand/documents/index.js'

function rootToDocument(commands: Command | readonly Command[], settings: unknown, rules: Rules = {}): CommandModel {
  assertProgramSettings('settings', settings, { ...RUN_RULES, ...rules })
  return programRoot(commands, settings as RunSettings, processOf(settings as RunSettings))
}

/** Loads the lazy commands of a program, and the code that documents it. */
async function load(root: CommandModel) {
  const path = [root]
  await loadTree(path)
  const program: DocumentedProgram = {
    path,
    withHelp(use) {
      const view = viewOf(path)
      return withHelp(
        view,
        new Help(),
        () => 80,
        (help) => use(view, help),
      )
    },
    findType,
    isConfigOption,
    refuse,
  }
  return [await import('../on-demand/documents/index.js'), program] as const
}

/** Documents a whole tree as Markdown, loading its lazy commands. It takes the commands and settings of `run`. */
export async function renderMarkdown<Globals extends OptionSet = NoNames>(
  commands: Command | readonly Command[],
  settings: ProgramSettings<Globals> = {},
): Promise<string> {
  const [{ markdownOf }, program] = await load(
    withErrorPrefix('renderMarkdown', () => rootToDocument(commands, settings)),
  )
  return markdownOf(program)
}

/**
 * Documents a whole tree as a man page of section 1, loading its lazy commands. It takes the commands and settings of
 * `run`, and a `date` as `YYYY-MM-DD`: by default that of `SOURCE_DATE_EPOCH`, or today's.
 */
export async function renderManPage<Globals extends OptionSet = NoNames>(
  commands: Command | readonly Command[],
  settings: ProgramSettings<Globals> & { date?: string } = {},
): Promise<string> {
  const root = withErrorPrefix('renderManPage', () => rootToDocument(commands, settings, { date: 'isoDate' }))
  const { date } = settings
  const epoch = environmentOf(processOf(settings as RunSettings).process).SOURCE_DATE_EPOCH
  const [{ manPageOf, buildDate }, program] = await load(root)
  return manPageOf(program, date ?? buildDate(epoch, program))
}

/** The JSON Schema of a program's config file, for editors. It takes the commands and settings of `run`. */
export async function renderConfigSchema<Globals extends OptionSet = NoNames>(
  commands: Command | readonly Command[],
  settings: ProgramSettings<Globals> = {},
): Promise<Record<string, unknown>> {
  const [{ configSchemaOf }, program] = await load(
    withErrorPrefix('renderConfigSchema', () => rootToDocument(commands, settings)),
  )
  return configSchemaOf(program, settings.config?.option)
}

import { quote } from '../../common/quote.js'
import type { NoNames } from '../../jstc/internal.js'
import type { OptionSet } from '../builders/option-set.js'
import { naming, type Rules, refuse } from '../errors/misuse.js'
import type { Command } from '../fluent/command.js'
import { Help } from '../help/help.js'
import { withHelp } from '../help/render.js'
import { viewOf } from '../help/view.js'
import { type Environment, environmentOf } from '../host/process.js'
import { type CommandModel, checkerAt, versionOf } from '../model/command.js'
import { loadTree } from '../model/lazy.js'
import { isOption } from '../values/value.js'
import { findType } from '../values/value-type.js'
import { isConfigOption, programRoot } from './root.js'
import { assertProgramSettings, type ProgramSettings, processOf, RUN_RULES, type RunSettings } from './settings.js'

function rootToDocument(commands: Command | readonly Command[], settings: unknown, rules: Rules = {}): CommandModel {
  assertProgramSettings('settings', settings, { ...RUN_RULES, ...rules })
  return programRoot(commands, settings as RunSettings, processOf(settings as RunSettings))
}

async function loadOutline(root: CommandModel) {
  const path = [root]
  await loadTree(path)
  const formats = await import('../documents/index.js')
  const view = viewOf(path)
  const chapters = withHelp(
    view,
    new Help(),
    () => 80,
    (help) => formats.outline(view, help),
  )
  return { formats, chapters, version: versionOf(path) }
}

// The last second of the year 9999.
const LAST_EPOCH = 253_402_300_799

/** The date of `SOURCE_DATE_EPOCH`, or today's. A malformed one is refused, or a build would only seem reproducible. */
function buildDate({ SOURCE_DATE_EPOCH: epoch }: Environment): string {
  if (epoch && !(/^\d+$/.test(epoch) && Number(epoch) <= LAST_EPOCH)) {
    refuse(`SOURCE_DATE_EPOCH must be the seconds since 1970, as \`date +%s\` prints them; got ${quote(epoch)}.`)
  }
  return new Date(epoch ? Number(epoch) * 1000 : Date.now()).toISOString().slice(0, 10)
}

/** Documents a whole tree as Markdown, loading its lazy commands. It takes the commands and settings of `run`. */
export async function renderMarkdown<Globals extends OptionSet = NoNames>(
  commands: Command | readonly Command[],
  settings: ProgramSettings<Globals> = {},
): Promise<string> {
  const { formats, chapters } = await loadOutline(naming('renderMarkdown', () => rootToDocument(commands, settings)))
  return formats.toMarkdown(chapters)
}

/**
 * Documents a whole tree as a man page of section 1, loading its lazy commands. It takes the commands and settings of
 * `run`, and a `date` as `YYYY-MM-DD`: by default that of `SOURCE_DATE_EPOCH`, or today's.
 */
export async function renderManPage<Globals extends OptionSet = NoNames>(
  commands: Command | readonly Command[],
  settings: ProgramSettings<Globals> & { date?: string } = {},
): Promise<string> {
  const root = naming('renderManPage', () => rootToDocument(commands, settings, { date: 'isoDate' }))
  const { process } = processOf(settings as RunSettings)
  const date = settings.date ?? naming('renderManPage', () => buildDate(environmentOf(process)))
  const { formats, chapters, version } = await loadOutline(root)
  return formats.toManPage(chapters, { version, date })
}

/** The JSON Schema of a program's config file, for editors. It takes the commands and settings of `run`. */
export async function renderConfigSchema<Globals extends OptionSet = NoNames>(
  commands: Command | readonly Command[],
  settings: ProgramSettings<Globals> = {},
): Promise<Record<string, unknown>> {
  const path = [naming('renderConfigSchema', () => rootToDocument(commands, settings))]
  await loadTree(path)
  const { toConfigSchema } = await import('../documents/index.js')
  const fileOption = settings.config?.option
  return toConfigSchema(path, {
    typeAt: (commands, value, depth) => findType(value, checkerAt(commands, depth)),
    namesFile: (value) => fileOption !== undefined && isOption(value) && isConfigOption(value, fileOption),
  })
}

import type { NoNames } from '../../jstc/internal.js'
import type { OptionSet } from '../builders/option-set.js'
import { naming, type Rules } from '../errors/misuse.js'
import type { Command } from '../fluent/command.js'
import { Help } from '../help/help.js'
import { withHelp } from '../help/render.js'
import { viewOf } from '../help/view.js'
import { realProcess } from '../host/process.js'
import { type CommandModel, versionOf } from '../model/command.js'
import { loadTree } from '../model/lazy.js'
import { programRoot } from './root.js'
import { assertProgramSettings, type ProgramSettings, RUN_RULES } from './settings.js'

function rootToDocument(commands: Command | readonly Command[], settings: unknown, rules: Rules = {}): CommandModel {
  assertProgramSettings('settings', settings, { ...RUN_RULES, ...rules })
  return programRoot(commands, settings as ProgramSettings, realProcess())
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
  const { formats, chapters, version } = await loadOutline(root)
  const epoch = realProcess().env?.SOURCE_DATE_EPOCH ?? ''
  const today = new Date(/^\d{1,11}$/.test(epoch) ? Number(epoch) * 1000 : Date.now())
  return formats.toManPage(chapters, { version, date: settings.date ?? today.toISOString().slice(0, 10) })
}

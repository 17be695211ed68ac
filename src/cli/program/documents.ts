import type { OptionSet } from '../builders/builder.js'
import type { Rules } from '../errors/misuse.js'
import type { Command } from '../fluent/command.js'
import type { NoNames } from '../fluent/infer.js'
import { Help } from '../help/help.js'
import { withHelp } from '../help/render.js'
import { viewOf } from '../help/view.js'
import { ambient } from '../host/process.js'
import { versionOf } from '../model/command.js'
import { loadTree } from '../model/lazy.js'
import { rootOf } from './root.js'
import { demandProgramSettings, type ProgramSettings, RUN_RULES } from './settings.js'

async function prepare(method: string, commands: Command | readonly Command[], settings: unknown, rules: Rules) {
  demandProgramSettings(method, 'settings', settings, { ...RUN_RULES, ...rules })
  const path = [rootOf(method, commands, settings as ProgramSettings, ambient())]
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
  const { formats, chapters } = await prepare('renderMarkdown', commands, settings, {})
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
  const { formats, chapters, version } = await prepare('renderManPage', commands, settings, { date: 'isoDate' })
  const epoch = ambient().env?.SOURCE_DATE_EPOCH ?? ''
  const today = new Date(/^\d{1,11}$/.test(epoch) ? Number(epoch) * 1000 : Date.now())
  return formats.toManPage(chapters, { version, date: settings.date ?? today.toISOString().slice(0, 10) })
}

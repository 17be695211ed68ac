import { harmless } from '../../common/harmless.js'
import type { Masker } from '../../common/mask.js'
import type { CliError } from '../errors/cli-error.js'
import { Help } from '../help/help.js'
import { withHelp } from '../help/render.js'
import type { IHelp } from '../help/types.js'
import { viewOf } from '../help/view.js'
import { stripAnsi } from '../help/width.js'
import { wrapMessage } from '../help/wrap.js'
import { hasColour } from '../host/colour.js'
import { columnsOf, type Environment, type OutputStream } from '../host/process.js'
import { helpHint } from '../model/built-ins.js'
import type { Path } from '../model/command.js'
import type { UsageIssue } from '../parse/issues.js'

// Everything that the runner prints, as text.

const paint =
  (on: number, off: number) =>
  (text: string): string =>
    `\x1b[${on}m${text}\x1b[${off}m`
const bold = paint(1, 22)
const dim = paint(2, 22)
const red = paint(31, 39)
const green = paint(32, 39)
const yellow = paint(33, 39)
const cyan = paint(36, 39)

/** Text without its colours, where they are not wanted. */
export function forStream(stream: OutputStream, env: Environment, text: string): string {
  return text.includes('\x1b') && !hasColour(stream, env) ? stripAnsi(text) : text
}

/** Writes text with a final line break. */
export function print(stream: OutputStream, env: Environment, text: string): void {
  const shown = forStream(stream, env, text)
  stream.write(shown.endsWith('\n') ? shown : `${shown}\n`)
}

/** Writes an error or a warning to stderr, wrapped at word boundaries if that is a terminal. */
export function printMessage({ stderr, env }: { stderr: OutputStream; env: Environment }, message: string): void {
  print(stderr, env, wrapMessage(message, stderr))
}

function styled(
  path: Path,
  stream: OutputStream,
  use: (help: IHelp, view: ReturnType<typeof viewOf>) => string,
): string {
  const view = viewOf(path)
  const styles = {
    styleTitle: bold,
    styleCommandText: bold,
    styleOptionText: cyan,
    styleSubcommandText: green,
    styleArgumentText: yellow,
    styleNoteText: dim,
  }
  return withHelp(
    view,
    Object.assign(new Help(), styles),
    () => columnsOf(stream),
    (help) => use(help, view),
  )
}

export function helpText(path: Path, stream: OutputStream): string {
  return styled(path, stream, (help, view) => help.formatHelp(view, help))
}

function errorLine(message: string): string {
  return `${red('error:')} ${harmless(message)}`
}
export function warningLine(message: string, label = 'warning'): string {
  return `${yellow(`${label}:`)} ${harmless(message)}`
}
export function hintLine(hint: string): string {
  return `${cyan('hint:')} ${harmless(hint)}`
}

/** The usage line without its title or any styles. */
export function usageOf(path: Path, stream: OutputStream): string {
  return styled(path, stream, (help, view) => help.commandUsage(view))
}

export function usageText(path: Path, issues: readonly UsageIssue[], stream: OutputStream): string {
  const usage = styled(
    path,
    stream,
    (help, view) => `${help.styleTitle('Usage:')} ${help.styleUsage(help.commandUsage(view))}`,
  )
  const hint = helpHint(path)
  const advice = hint ? [`Run '${hint}' for more.`] : []
  return [...issues.map(({ message }) => errorLine(message)), '', usage, ...advice].join('\n')
}

const MAX_CAUSES = 10

function describe(thrown: unknown, debug: boolean): string {
  const { message, stack, name } = Object(thrown) as Partial<Error>
  if (debug && typeof stack === 'string') return stack
  if (typeof message === 'string') return message || `${name}`
  try {
    return typeof thrown === 'object' ? JSON.stringify(thrown) : String(thrown)
  } catch {
    return typeof thrown
  }
}

/** The error, if it is a `CliError`. By name, since it may come from this package's other module format. */
export function asCliError(error: unknown): CliError | undefined {
  const { name, exitCode } = Object(error)
  return name === 'CliError' && typeof exitCode === 'number' ? (error as CliError) : undefined
}

/** What a handler threw, masked. An expected failure has its `hint` in place of its causes, and may have nothing to say. */
export function failureText(error: unknown, env: Environment, mask: Masker): string {
  const expected = asCliError(error)
  const debug = !!env.DEBUG
  const chain = new Set([error])
  for (const link of chain) {
    const { cause, errors } = Object(link) as Partial<AggregateError>
    const causes = [cause, ...(Array.isArray(errors) ? errors.slice(0, MAX_CAUSES) : [])]
    for (const next of causes)
      if (next !== undefined && chain.size <= MAX_CAUSES && (debug || !expected)) chain.add(next)
  }
  const lines = [...chain].map((link, index) =>
    index === 0
      ? errorLine(mask(describe(link, debug && !expected)))
      : `  caused by: ${harmless(mask(describe(link, debug)))}`,
  )
  if (expected && Object(error).message === '') lines.shift()
  return [...lines, ...(expected?.hint ? [hintLine(mask(expected.hint))] : [])].join('\n')
}

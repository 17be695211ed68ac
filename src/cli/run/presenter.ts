import { createMasker, type Masker } from '../../common/mask.js'
import type { Command, UsageError } from '../api/fluent/command.js'
import type { ProgramSettings, ThemeEvent } from '../api/program/settings.js'
import { showingProgram } from '../help/render.js'
import type { Host } from '../host/host.js'
import { type CommandModel, chosenOf, type Output, type Path, versionOf } from '../model/command.js'
import { labelOf, type Option } from '../model/params/param.js'
import type { ConfigReading } from '../on-demand/config/index.js'
import { maskOwnIssue, maskThrownIssue, type UsageIssue } from '../parse/issues.js'
import type { Resolution, Slot } from '../parse/resolve/slot.js'
import { type Scan, scan } from '../parse/scan/scan.js'
import { pathsFrom, secretsOf } from '../parse/secrets.js'
import { asCliError, failureText, forStream, helpText, print, printMessage, usageText } from './printing.js'
import { readValues } from './reading.js'
import type { Progress, Reporter } from './reporter.js'
import { awaited, type Task } from './task.js'

type WithoutProgramName<Event> = Event extends unknown ? Omit<Event, 'name' | 'description'> : never

/** A `help`, `version` or `theme` function. */
type Callback = (...parameters: never[]) => unknown

/** Prints what a run has to say: a result, or else help, the version, a usage error or a failure, which give the exit code. */
export class Presenter implements Progress {
  /** The command line, as far as it has been read. */
  scanned: Scan | undefined
  config: ConfigReading | undefined
  slots: readonly Slot[] | undefined
  /** Set if a script or an agent is to be answered, rather than a person. */
  reporter: Reporter | undefined
  /** The values of the globals, once they have been read without a problem. */
  globals: Record<string, unknown> | undefined
  readonly #root: CommandModel
  readonly #settings: ProgramSettings
  readonly #host: Host

  constructor(root: CommandModel, settings: ProgramSettings, host: Host) {
    this.#root = root
    this.#settings = settings
    this.#host = host
  }

  get #path(): Path {
    return this.scanned?.path ?? [this.#root]
  }

  /** The texts of the secrets that the run has met so far. */
  secrets(): string[] {
    const { env, secretAnswers } = this.#host
    return secretsOf(pathsFrom([this.#root]), env, this, secretAnswers)
  }

  /** Builds the masker. That waits until there is something to say, when the most secrets are known. */
  masker(): Masker {
    return this.reporter?.masker() ?? createMasker(this.secrets(), 'people')
  }

  /** Copies issues, by default the parser's own, with the run's secrets masked. */
  masked(issues: readonly UsageIssue[], maskIssue = maskOwnIssue): UsageIssue[] {
    const mask = this.masker()
    return issues.map((issue) => maskIssue(issue, mask))
  }

  *result(output: Output, returned: unknown): Task<void> {
    const { parseResult, showResult } = yield* awaited(import('../on-demand/results/index.js'))
    const { value } = yield* awaited(parseResult(output, returned))
    if (this.reporter) return this.reporter.result(value)
    const { stdout, env } = this.#host
    const { text, notice } = yield* awaited(showResult(output, value, stdout))
    if (text) print(stdout, env, text)
    if (notice) printMessage(this.#host, notice)
  }

  /** Answers `--show-settings`. */
  *settings(resolution: Resolution): Task<number> {
    const { stdout, env } = this.#host
    const { listSettings } = yield* awaited(import('../on-demand/origins/index.js'))
    const listing = listSettings(resolution, { env, found: this.config, stdout, secrets: this.secrets() })
    if (listing.issues) return yield* this.usageError(listing.issues)
    if (this.reporter) this.reporter.result(listing.data)
    else print(stdout, env, listing.text)
    return 0
  }

  *help(): Task<number> {
    const path = this.#path
    const { facade, behaviour, commands } = chosenOf(path)
    const command = facade as Command
    const text = (): string => helpText(path, this.#host.stdout)
    if (path.length > 1) yield* this.#show('stdout', { type: 'commandHelp', command }, text, behaviour.help)
    else {
      const event = { type: 'globalHelp', command, commands: commands.map((child) => child.facade as Command) } as const
      yield* this.#show('stdout', event, text, this.#settings.help ?? behaviour.help)
    }
    return 0
  }

  *version(): Task<number> {
    const version = versionOf(this.#path) as string
    const custom = versionOf(this.#path.slice(1)) === undefined ? this.#settings.version : undefined
    if (this.reporter && typeof custom === 'function') {
      const returned = yield (custom as Callback)(...(yield* this.#globalsFor(custom, 0)))
      this.reporter.show({ type: 'version', version: typeof returned === 'string' ? returned : undefined })
    } else yield* this.#show('stdout', { type: 'version', version }, () => version, custom)
    return 0
  }

  /** Reports issues that the parser found or, if `areThrown`, that the program did. A theme gets those as they are. */
  *usageError(found: UsageIssue[], areThrown = false): Task<number> {
    const path = this.#path
    const masked = this.masked(found, areThrown ? maskThrownIssue : maskOwnIssue)
    const issues = areThrown && !this.reporter ? found : masked
    const event = { type: 'usageError', command: chosenOf(path).facade as Command, issues } as const
    yield* this.#show('stderr', event, () => usageText(path, masked, this.#host.stderr))
    return this.#settings.usageExitCode ?? 2
  }

  /** `issue` is set if the error is really a problem with the command line. */
  *failure(error: unknown, issue: UsageIssue | undefined): Task<number> {
    const host = this.#host
    // By name, since the error may come from this package's other module format.
    const { name, issues, code } = Object(error) as Partial<UsageError>
    try {
      if (issue) return yield* this.usageError([issue])
      if (name === 'UsageError' && code === 'usage' && issues) return yield* this.usageError(issues, true)
      const text = (): string | undefined => failureText(error, host.env, this.masker()) || undefined
      yield* this.#show('stderr', { type: 'unknownError', error }, text)
    } catch (themeError) {
      const mask = this.masker()
      printMessage(host, [error, themeError].map((each) => failureText(each, host.env, mask)).join('\n'))
    }
    return asCliError(error)?.exitCode ?? 1
  }

  /** Prints by the first of these that will: a reporter, the author's replacement, the theme, the default. */
  *#show(
    stream: 'stdout' | 'stderr',
    event: WithoutProgramName<ThemeEvent>,
    text: () => string | undefined,
    custom?: string | Callback,
  ): Task<void> {
    if (this.reporter) return this.reporter.show(event)
    let shown: unknown = custom
    if (typeof custom === 'function') shown = yield custom(...(yield* this.#globalsFor(custom, 0)))
    else if (custom === undefined && !(yield* this.#offerToTheme(stream, event))) shown = text()
    if (typeof shown !== 'string') return
    if (stream === 'stderr') printMessage(this.#host, shown)
    else print(this.#host.stdout, this.#host.env, shown)
  }

  *#offerToTheme(name: 'stdout' | 'stderr', event: WithoutProgramName<ThemeEvent>): Task<unknown> {
    const theme: Callback | undefined = this.#settings.theme
    if (!theme) return false
    const root = this.#root
    const stream = this.#host[name]
    const named = { name: root.name, description: root.description, ...event }
    const globals = yield* this.#globalsFor(theme, 1)
    const render = (path: Path): string => forStream(stream, this.#host.env, helpText(path, stream))
    const stopShowing = showingProgram(root, this.#path, stream, render)
    try {
      return yield Reflect.apply(theme, this.#settings, [named, ...globals])
    } finally {
      stopShowing()
    }
  }

  /** The globals as the arguments from `position` on: none, unless the function declares that parameter. */
  *#globalsFor(callback: Callback, position: number): Task<never[]> {
    const options = this.#root.options.filter((option) => option.global)
    // The parameter of `renderHelp` is a `Help`.
    const wantsThem = callback.length > position && !callback.name.endsWith('bound renderHelp')
    if (!wantsThem || !this.#settings.globals || options.length === 0) return []
    if (this.globals) return [this.globals as never]
    return [(yield* this.#readGlobals(options)) as never]
  }

  /** Reads the globals alone, so that no other option's `parse` or `schema` runs for help. One with a bad value is left out. */
  *#readGlobals(options: Option[]): Task<Record<string, unknown>> {
    const root = this.#root
    // Below it, the real root keeps known what `conflicts` and the like may name.
    const path = [{ ...root, options, arguments: [], constraints: [], commands: [root] }]
    const line: Scan = { ...(this.scanned ?? scan([root], [])), path, namedDepth: 0, words: [], issues: [] }
    const { globals } = yield* readValues(line, this.#host, { omitAbsent: this.#settings.omitKeysOfUndefinedOptions })
    for (const option of options) {
      if (line.issues.some((issue) => issue.option === labelOf(option)))
        delete globals[option.leaf?.path[0] ?? option.key]
    }
    return globals
  }
}

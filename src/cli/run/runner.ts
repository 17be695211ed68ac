import type { CliError } from '../errors/cli-error.js'
import type { Command, UsageError } from '../fluent/command.js'
import { Host, isClosedPipe } from '../host/host.js'
import type { ProcessLike } from '../host/process.js'
import { type CommandModel, chosenOf, createModel, type Path, versionOf } from '../model/command.js'
import { addChild } from '../model/tree.js'
import type { UsageIssue } from '../parse/issues.js'
import type { Scan } from '../parse/scan.js'
import { completionCommand, isConfigOption } from '../program/root.js'
import type { ProgramSettings, ThemeEvent } from '../program/settings.js'
import type { Sources } from '../resolve/resolve.js'
import { parserFor } from './completion.js'
import { failureText, helpText, print, usageText, warningLine } from './output.js'
import { readValues, scanLoading, stopsAtGroup } from './reading.js'
import { perform, type Task } from './task.js'

/** What `CLI` adds to a run. */
export interface Extension {
  /** The part of the command line to parse strictly. */
  strictPart(root: CommandModel, argv: readonly string[]): Task<readonly string[]>
  /** The listeners to call before the command's action, and whether any is the chosen command's own. */
  listeners(path: Path): { calls: ((context: never) => unknown)[]; own: boolean }
  /** Prepares what an action gets. */
  seal(input: unknown): void
  warn(message: string): void
  /** The text to print when all else is done. */
  closing(): string | undefined
}

/** The first word of a shell's request for candidates. */
const COMPLETE = '__complete'

type Unnamed<Event> = Event extends unknown ? Omit<Event, 'name' | 'description'> : never

/** One run of a program, for `run` and `CLI` alike. */
class Runner {
  readonly #root: CommandModel
  readonly #settings: ProgramSettings
  readonly #host: Host
  readonly #extension: Extension | undefined
  #path: Path

  constructor(root: CommandModel, settings: ProgramSettings, host: Host, extension: Extension | undefined) {
    this.#root = root
    this.#settings = settings
    this.#host = host
    this.#extension = extension
    this.#path = [root]
  }

  *run(argv: readonly string[]): Task<number> {
    const host = this.#host
    let code: number
    try {
      code = yield* this.#attempt(argv)
    } catch (error) {
      code = host.verdict || (yield* this.#fail(error))
    } finally {
      host.release()
    }
    const closing = this.#extension?.closing()
    if (closing) print(host.stderr, host.env, closing)
    code = host.verdict || code
    // Not `process.exit`, which would cut off output that a pipe has yet to take.
    if (code !== 0) Reflect.set(host.process, 'exitCode', code)
    return code
  }

  *#attempt(argv: readonly string[]): Task<number> {
    const { completion, config, omitKeysOfUndefinedOptions } = this.#settings
    if (completion && argv[0] === COMPLETE) return yield* this.#complete(argv)
    const strict = this.#extension ? yield* this.#extension.strictPart(this.#root, argv) : argv
    const scanned = yield* scanLoading([this.#rootFor(argv)], strict)
    const { path, request, issues } = scanned
    this.#path = path
    const { behaviour } = chosenOf(path)
    const listeners = this.#extension?.listeners(path)
    if (scanned.lost) return yield* this.#refuse(issues)
    if (request === 'version') return yield* this.#version()
    if (request || stopsAtGroup(scanned, !!behaviour.handler || !!listeners?.own)) return yield* this.#help()

    const sources: Sources = { env: this.#host.env }
    if (config && !behaviour.builtIn) sources.config = yield* this.#readConfig(scanned)
    if (sources.config === null) return yield* this.#refuse(issues)
    const values = yield* readValues(scanned, sources, omitKeysOfUndefinedOptions)
    for (const warning of values.warnings) this.#warn(warning)
    if (issues.length > 0) return yield* this.#refuse(issues)
    if (path.length === 1 && !behaviour.handler) return yield* this.#help()
    if (behaviour.builtIn) return yield* this.#script(values.arguments[0] as string)

    const command = chosenOf(path).facade as Command
    const { hook } = this.#settings
    const context = this.#host.contextWith(values.globals) as never
    const input = behaviour.flat ? values.flat : { command, arguments: values.arguments, options: values.options }
    this.#extension?.seal([input, values.globals])
    if (hook) yield hook('before', command, values.globals)
    for (const call of listeners?.calls ?? []) yield call(context)
    const { transform, handler } = behaviour
    if (handler) yield handler((transform ? yield transform(input as never) : input) as never, context)
    if (hook && !this.#host.verdict) yield hook('after', command, values.globals)
    return 0
  }

  // `completion` is answered under a bare root, so that the program's required options do not apply to it.
  #rootFor(argv: readonly string[]): CommandModel {
    const root = this.#root
    const declared = root.byName.get('completion')
    if (!this.#settings.completion || argv[0] !== 'completion' || (declared && !declared.behaviour.builtIn)) return root
    const bare = createModel(root.name, root.facade)
    addChild(bare, completionCommand())
    return bare
  }

  *#script(shell: string): Task<number> {
    const { scriptFor } = (yield import('../complete/index.js')) as typeof import('../complete/index.js')
    this.#host.stdout.write(scriptFor(shell, this.#root.name, COMPLETE))
    return 0
  }

  *#complete([, shell, line = '', replaced = '']: readonly string[]): Task<number> {
    const { answer } = (yield import('../complete/index.js')) as typeof import('../complete/index.js')
    this.#host.stdout.write((yield answer(shell, line, replaced, parserFor(this.#root))) as string)
    return 0
  }

  /** The values of the config file, if there is one. `null` if it cannot be read, with the reason among the issues. */
  *#readConfig(scanned: Scan): Task<Sources['config']> {
    const { readConfig } = (yield import('../config/index.js')) as typeof import('../config/index.js')
    const { option: name, ...settings } = this.#settings.config ?? {}
    const option = name
      ? scanned.path.flatMap(({ options }) => options).find((each) => isConfigOption(each, name))
      : undefined
    const { process, env } = this.#host
    const found = (yield readConfig(scanned, option, settings, env, process.cwd?.())) as Awaited<
      ReturnType<typeof readConfig>
    >
    for (const warning of found.warnings) this.#warn(warning)
    scanned.issues.push(...found.issues)
    return found.issues.length > 0 ? null : found.values
  }

  #warn(message: string): void {
    if (this.#extension) this.#extension.warn(message)
    else print(this.#host.stderr, this.#host.env, warningLine(message))
  }

  /** Prints by the first of these that will: the author's replacement, the theme, the default. */
  *#show(
    stream: 'stdout' | 'stderr',
    event: Unnamed<ThemeEvent>,
    text: () => string,
    custom?: string | ((globals: never) => unknown),
  ): Task<void> {
    const { name, description } = this.#root
    const host = this.#host
    let shown: unknown = custom
    if (typeof custom === 'function') shown = yield (custom as () => unknown)()
    else if (custom === undefined && !(yield this.#settings.theme?.({ name, description, ...event }))) shown = text()
    if (typeof shown === 'string') print(host[stream], host.env, shown)
  }

  *#help(): Task<number> {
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

  *#version(): Task<number> {
    const version = versionOf(this.#path) as string
    const custom = versionOf(this.#path.slice(1)) === undefined ? this.#settings.version : undefined
    yield* this.#show('stdout', { type: 'version', version }, () => version, custom)
    return 0
  }

  *#refuse(issues: UsageIssue[]): Task<number> {
    const path = this.#path
    const event = { type: 'usageError', command: chosenOf(path).facade as Command, issues } as const
    yield* this.#show('stderr', event, () => usageText(path, issues, this.#host.stderr))
    return this.#settings.usageExitCode ?? 2
  }

  *#fail(error: unknown): Task<number> {
    const host = this.#host
    if (isClosedPipe(error) && (yield* this.#stdoutCloses())) return 0
    // By name, since the error may come from this package's other module format.
    const { name, exitCode, issues, code } = Object(error) as Partial<CliError & UsageError>
    const expected = name === 'CliError' && typeof exitCode === 'number' ? (error as CliError) : undefined
    try {
      if (name === 'UsageError' && code === 'usage' && issues) return yield* this.#refuse(issues)
      yield* this.#show('stderr', { type: 'unknownError', error }, () => failureText(error, host.env, expected))
    } catch (themeError) {
      print(host.stderr, host.env, [error, themeError].map((each) => failureText(each, host.env)).join('\n'))
    }
    return expected?.exitCode ?? 1
  }

  // A failed write may reject before the stream reports it. A broken socket of the handler's own is still a failure.
  *#stdoutCloses(): Task<boolean> {
    yield new Promise((resolve) => setTimeout(resolve))
    return this.#host.verdict === 0
  }
}

/** Runs a program to its exit code. */
export function execute(
  root: CommandModel,
  argv: readonly string[],
  settings: ProgramSettings,
  process: ProcessLike,
  extension?: Extension,
): Promise<number> {
  const host = new Host(process)
  return perform(new Runner(root, settings, host, extension).run(argv), () => host.watch())
}

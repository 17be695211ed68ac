import { quote } from '../../../common/quote.js'
import { didYouMean, suggest } from '../../../common/suggest.js'
import type { NoNames } from '../../../jstc/for-cli/internal.js'
import type { ProtectionLevel } from '../../../jstc/index.js'
import type { OptionSet } from '../../api/builders/option-set.js'
import { Command } from '../../api/fluent/command.js'
import { programRoot } from '../../api/program/root.js'
import { assertProcess, assertProgramSettings, type ProgramSettings } from '../../api/program/settings.js'
import { argumentChecker, assertArgument, refuse, withErrorPrefix } from '../../errors/misuse.js'
import type { RunContext } from '../../host/context.js'
import { Host } from '../../host/host.js'
import { commandLineOf, type ProcessLike } from '../../host/process.js'
import { nameAfterScript } from '../../host/program-name.js'
import { assertCommand, type CommandModel, chosenOf, modelOf, pathTo, treeOf } from '../../model/command.js'
import { addChild, assertName, assertOpen, mount, removeChild } from '../../model/tree.js'
import { maskQuoted } from '../../parse/issues.js'
import type { Scan } from '../../parse/scan/scan.js'
import { hintLine, printMessage, warningLine } from '../printing.js'
import type { Program } from '../run.js'
import { type Extension, execute } from '../runner.js'
import { type CommandEvent, freezeDeeply, looseEvent } from './loose.js'
import { afterGlobals, strictPart } from './strict-part.js'

/** The options of a `CLI`: its own two, and the settings that it shares with `run`. */
export interface CLIOptions<Globals extends OptionSet = NoNames> extends ProgramSettings<Globals> {
  /** How warnings reach stderr: not at all, as one line (the default), or each with its hint. */
  warningLevel?: 'silent' | 'summary' | 'full'
  /** How this CLI treats misuse. Default: `'boundary'`, which mends it with a warning. */
  protectionLevel?: ProtectionLevel
}

/** A listener for the `'command'` event. */
export type CommandListener = (event: CommandEvent, context: RunContext) => unknown

/** Throws, warns or does nothing, as a CLI's level says. */
type MisuseHandler = (problem: string, hint: string) => void

const EVENTS = /* @__PURE__ */ Object.freeze(['command'] as const)

const listeners = new WeakMap<CommandModel, CommandListener[]>()
/** For the root of each CLI, how it treats misuse. */
const misuseHandlers = new WeakMap<CommandModel, MisuseHandler>()

function listen(model: CommandModel, event: unknown, listener: CommandListener): void {
  withErrorPrefix('on', () => {
    assertArgument('listener', listener, 'function')
    assertOpen(model)
  })
  if (event === 'command') listeners.set(model, [...(listeners.get(model) ?? []), listener])
  else {
    const handleMisuse = misuseHandlers.get(pathTo(model)[0]) ?? refuse
    const problem =
      typeof event === 'string'
        ? `unknown event ${quote(event)}.${didYouMean(suggest(event, EVENTS))}`
        : 'event must be a string.'
    handleMisuse(`on: ${problem}`, "The listener is ignored. The only event is 'command'.")
  }
}

/** A `Command` that takes listeners. */
class EventCommand extends Command {
  /** Calls `listener` when this command, or one below it, is chosen. */
  on<Self extends Command>(this: Self, event: CLI.ValidEvent, listener: CommandListener): Self {
    listen(modelOf(this), event, listener)
    return this
  }

  override createCommand(name: string): CLI.Command {
    return new EventCommand(name)
  }
}

/**
 * An event-style runner bound to a process. A command that declares nothing takes any command line; one that declares
 * arguments, options or subcommands is validated first.
 *
 * @example
 * const cli = new CLI(process)
 * cli.command('sum').on('command', ({ commandArgs }) => console.log(commandArgs.reduce((sum, n) => sum + +n, 0)))
 * await cli.run()
 */
export class CLI<Globals extends OptionSet = NoNames> {
  /** The class of what `command()` returns. */
  static get Command(): new (
    name: string,
    parent?: Command | null,
  ) => CLI.Command {
    return EventCommand
  }

  /** The events that `on()` takes. */
  static get ValidEvents(): readonly CLI.ValidEvent[] {
    return EVENTS
  }

  readonly #process: ProcessLike
  readonly #options: CLIOptions
  readonly #root = new Command('program')
  readonly #warnings: { message: string; hint?: string }[] = []

  /** `process` is Node's, its module namespace, or a stand-in with at least `argv`. */
  constructor(process: ProcessLike, options: CLIOptions<Globals> = {}) {
    this.#process = withErrorPrefix('new CLI', () => assertProcess(process))
    withErrorPrefix('new CLI', () =>
      assertProgramSettings('options', options, {
        warningLevel: "'silent'|'summary'|'full'",
        protectionLevel: "'none'|'boundary'|'sandbox'|'hardened'",
      }),
    )
    this.#options = { ...options } as CLIOptions
    if (options.name === undefined) nameAfterScript(modelOf(this.#root), commandLineOf(this.#process)[1])
    else modelOf(this.#root).name = options.name
    misuseHandlers.set(modelOf(this.#root), (problem, hint) => this.#handleMisuse(problem, hint))
  }

  /** Creates a command, in place of any with that name, and returns it. */
  command(name: string): CLI.Command {
    const root = withErrorPrefix('command', () => assertOpen(modelOf(this.#root)))
    const mended = this.#mend(name)
    const command = new EventCommand(mended ?? 'ignored')
    if (mended === undefined) misuseHandlers.set(modelOf(command), misuseHandlers.get(root) as MisuseHandler)
    else {
      const previous = root.byName.get(mended)
      if (previous?.name === mended) removeChild(root, previous)
      withErrorPrefix('command', () => mount(root, modelOf(command)))
    }
    return command
  }

  /** Mounts a fluent or declarative command, and returns this CLI. */
  addCommand(command: Command): this {
    withErrorPrefix('addCommand', () => addChild(assertOpen(modelOf(this.#root)), assertCommand('command', command)))
    return this
  }

  /** Calls `listener` for any chosen command, before that command's own listeners. */
  on(event: CLI.ValidEvent, listener: CommandListener): this {
    listen(modelOf(this.#root), event, listener)
    return this
  }

  /**
   * Runs the process's command line: this CLI's listeners, the command's, its action, then the warnings. Resolves to the
   * exit code. Synchronous listeners have run by the time it returns, unless a module or config file has to be loaded.
   */
  async run(): Promise<number> {
    return this.#prepare(commandLineOf(this.#process).slice(2))(new Host(this.#process))
  }

  /** For `runCaptured`. It has no symbol for a key, since a bundler keeps a class that has computed keys. */
  protected get '~program'(): unknown {
    return { process: this.#process, prepare: (argv) => this.#prepare(argv) } satisfies Program
  }

  /** Throws for a bad definition, or gives the function that runs this line. */
  #prepare(argv: readonly string[]): (host: Host) => Promise<number> {
    const isProtected = argumentChecker.is(this.#options.protectionLevel, "'sandbox'|'hardened'")
    const root = withErrorPrefix('run', () => programRoot(this.#root, this.#options, this.#process))
    if (isProtected) for (const model of treeOf(modelOf(this.#root))) model.closed = true
    const seal = isProtected ? freezeDeeply : (): void => {}
    return (host) => execute(root, argv, this.#options, host, this.#extension(root, argv, host, seal))
  }

  #extension(root: CommandModel, argv: readonly string[], host: Host, seal: Extension['seal']): Extension {
    const isListenedTo = (command: CommandModel): boolean =>
      listeners.has(command) || listeners.has(modelOf(this.#root))
    let earlyWarning: string | undefined
    return {
      *strictPart() {
        const { words, warning } = yield* strictPart(root, argv, isListenedTo)
        earlyWarning = warning
        return words
      },
      // Other warnings are kept for the end, but this one has to come before the action.
      begin: (presenter) => {
        if (!earlyWarning || this.#options.warningLevel === 'silent') return
        printMessage(host, warningLine(maskQuoted(earlyWarning, presenter.masker())))
      },
      seal,
      listeners: (scanned, line) => this.#listeners(scanned, line, seal),
      warn: (message) => this.#warnings.push({ message }),
      end: () => {
        const warnings = this.#flush()
        if (warnings) printMessage(host, warnings)
      },
    }
  }

  #listeners(
    { path, namedDepth }: Scan,
    argv: readonly string[],
    seal: (event: unknown) => void,
  ): ReturnType<Extension['listeners']> {
    if (path.length < 2) return { calls: [], own: false }
    const [root, command] = path
    const namesIt = (token: string): boolean => root.byName.get(token) === command
    // The value of a global option may be spelled like the command.
    const likely = afterGlobals(root, argv)
    const nameAt = namedDepth === 0 ? -1 : namesIt(argv[likely]) ? likely : argv.findIndex(namesIt)
    const event = looseEvent(command.name, argv, nameAt)
    seal(event)
    const all = [modelOf(this.#root), ...path.slice(1)].flatMap((model) => listeners.get(model) ?? [])
    return { calls: all.map((listener) => (context) => listener(event, context)), own: listeners.has(chosenOf(path)) }
  }

  #mend(name: unknown): string | undefined {
    const isUsable = argumentChecker.is(name, 'string|finite|bigint|boolean')
    const mended = isUsable ? `${name}`.trim().replace(/\s+/g, '-') : undefined
    if (mended !== undefined) withErrorPrefix('command', () => assertName(mended))
    if (mended !== name || !isUsable) {
      const problem =
        typeof name === 'string' ? `the name ${quote(name)} has spaces.` : `name must be a string, got ${typeof name}.`
      this.#handleMisuse(
        `command: ${problem}`,
        mended ? `It is registered as ${quote(mended)}.` : 'The command is ignored.',
      )
    }
    return mended
  }

  #handleMisuse(problem: string, hint: string): void {
    const { protectionLevel } = this.#options
    if (protectionLevel === 'hardened') refuse(problem)
    if (protectionLevel !== 'none') this.#warnings.push({ message: problem, hint })
  }

  #flush(): string | undefined {
    const warnings = this.#warnings.splice(0)
    const { warningLevel = 'summary' } = this.#options
    if (warnings.length === 0 || warningLevel === 'silent') return undefined
    if (warningLevel === 'full') {
      return warnings
        .flatMap(({ message, hint }) => [warningLine(message), ...(hint ? [hintLine(hint)] : [])])
        .join('\n')
    }
    const count = warnings.length === 1 ? '1 warning' : `${warnings.length} warnings, the first`
    return warningLine(warnings[0].message.replaceAll('\n', ' '), count)
  }
}

export declare namespace CLI {
  /** What `command()` returns: a `Command` with `on()`. */
  interface Command extends EventCommand {}
  /** The name of an event. */
  type ValidEvent = 'command'
}

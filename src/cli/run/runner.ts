import type { Command } from '../api/fluent/command.js'
import { asksForSettings, completionCommand } from '../api/program/root.js'
import type { ProgramSettings } from '../api/program/settings.js'
import type { RunContext } from '../host/context.js'
import type { Host } from '../host/host.js'
import { awaitsCall } from '../host/respawn.js'
import { type CommandModel, chosenOf, createModel, treeOf } from '../model/command.js'
import { addChild } from '../model/tree.js'
import type { JsonReporter } from '../on-demand/json/reporter.js'
import { maskQuoted } from '../parse/issues.js'
import { toParseResult } from '../parse/resolve/complete-values.js'
import type { Scan } from '../parse/scan/scan.js'
import { readConfigFiles } from './config-files.js'
import { callThrough } from './middleware.js'
import { Presenter } from './presenter.js'
import { printMessage, warningLine } from './printing.js'
import { type Prompting, prompterFor, RUN, type RunLink } from './prompts.js'
import { type Reading, readValues, scanLoading, stopsAtGroup } from './reading.js'
import { type Call, lineReaderFor, type Runtime, runtimeOf } from './runtime.js'
import { awaited, perform, type Task } from './task.js'

// A run is a `Task`: a generator that yields whatever may be a promise, so it stays synchronous until it has to wait.
// `#attempt` scans the line and answers help and the version. `#runCommand` reads the config files and the values, and
// `#act` calls the program's own code. Whatever any of them throws goes to the presenter, which gives the exit code.

type Handled = { returned: unknown }
type Listener = (context: RunContext) => unknown

/** What `CLI` adds to a run. */
export interface Extension {
  /** The part of the command line to parse strictly. */
  strictPart(): Task<readonly string[]>
  /** The line has been accepted, and the command is to run. */
  begin(presenter: Presenter): void
  /** The listeners to call before the command's action, and whether any is the chosen command's own. */
  listeners(scanned: Scan, argv: readonly string[]): { calls: Listener[]; own: boolean }
  /** Prepares what an action gets. */
  seal(input: unknown): void
  warn(message: string): void
  /** All else is done. */
  end(): void
}

/** The first word of a shell's request for candidates. */
const COMPLETE = '__complete'

/** One run of a program, for `run` and `CLI` alike. */
class Runner {
  readonly #root: CommandModel
  readonly #settings: ProgramSettings
  readonly #host: Host
  readonly #extension: Extension | undefined
  readonly #presenter: Presenter
  #values: Reading | undefined

  constructor(root: CommandModel, settings: ProgramSettings, host: Host, extension: Extension | undefined) {
    this.#root = root
    this.#settings = settings
    this.#host = host
    this.#extension = extension
    this.#presenter = new Presenter(root, settings, host)
  }

  *run(argv: readonly string[]): Task<number> {
    const host = this.#host
    let code = 1
    try {
      try {
        code = yield* this.#attempt(argv)
      } catch (error) {
        yield host.hearCauseOf(error)
        code = host.isAbort(error) ? 0 : yield* this.#presenter.failure(error, this.#values?.usageIssueOf(error))
      }
      yield host.hearSignals()
      if (this.#presenter.reporter) yield this.#presenter.reporter.end(code)
      this.#extension?.end()
    } finally {
      code = host.release(code)
    }
    return code
  }

  *#attempt(argv: readonly string[]): Task<number> {
    const presenter = this.#presenter
    const { completion, json } = this.#settings
    if (completion && argv[0] === COMPLETE) return yield* this.#complete(argv)
    const mayWantJson = json && argv.some((word) => word.split('=', 1)[0] === '--json')
    const jsonReporter = mayWantJson ? yield* this.#startJson() : undefined
    const root = this.#rootFor(argv)
    const words = this.#extension && root === this.#root ? yield* this.#extension.strictPart() : argv
    const scanned = yield* scanLoading([root], words)
    presenter.scanned = scanned
    jsonReporter?.withdrawUnlessAsked(scanned, argv)
    const { path, request, issues } = scanned
    const { behaviour } = chosenOf(path)
    if (!behaviour.takeOver) this.#assertNotCall()
    const listeners = this.#extension?.listeners(scanned, argv)
    if (scanned.hasUnknownCommand) return yield* presenter.usageError(issues)
    if (request === 'version') return yield* presenter.version()
    if (!request && asksForSettings(scanned)) return yield* this.#runCommand(scanned)
    if (request || stopsAtGroup(scanned, !!behaviour.handler || !!listeners?.own)) return yield* presenter.help()
    const refusal = presenter.reporter && jsonReporter?.refusalOf(scanned)
    if (refusal) return yield* presenter.usageError(refusal)
    this.#extension?.begin(presenter)
    if (!behaviour.takeOver) return yield* this.#runCommand(scanned, listeners?.calls)

    const call = (yield behaviour.takeOver(this.#runtime() as never)) as Call | undefined
    if (!call) return 0
    presenter.scanned = call.scanned
    const names = call.scanned.path.slice(1).map(({ name }) => name)
    return yield* this.#runCommand(call.scanned, this.#extension?.listeners(call.scanned, names).calls, call.config)
  }

  /** Reads the values of the chosen command, and runs it. `callConfig`, of a tool call, replaces the config files. */
  *#runCommand(scanned: Scan, listeners: readonly Listener[] = [], callConfig?: Call['config']): Task<number> {
    const host = this.#host
    const presenter = this.#presenter
    const { config, omitKeysOfUndefinedOptions: omitAbsent } = this.#settings
    const { path, issues } = scanned
    const { behaviour } = chosenOf(path)
    const found =
      callConfig ?? (config && !behaviour.builtIn ? yield* awaited(readConfigFiles(scanned, config, host)) : undefined)
    presenter.config = found
    this.#warn(found?.warnings)
    if (found?.issues.length) return yield* presenter.usageError([...issues, ...found.issues])
    const configFiles = found?.files ?? []
    const sources = { env: host.env, process: host.process, config: found?.values, configFiles, progress: presenter }
    const isListing = asksForSettings(scanned)
    const isOnlyHelp = path.length === 1 && !behaviour.handler
    const prompting: Prompting = { host, ask: this.#settings.ask, masked: (problems) => presenter.masked(problems) }
    const ask = presenter.reporter || isListing ? undefined : prompterFor(path, prompting)
    const values = yield* readValues(scanned, sources, { omitAbsent, ask, computes: isListing || !isOnlyHelp })
    this.#warn(values.warnings)
    if (isListing) return yield* presenter.settings(values.resolution)
    if (issues.length > 0) return yield* presenter.usageError(issues)
    this.#values = values
    presenter.globals = values.globals
    if (isOnlyHelp) return yield* presenter.help()
    if (behaviour.builtIn) return yield* this.#printCompletionScript(values.arguments[0] as string)

    const { globals, sourceOf } = values
    const link: RunLink = { ...prompting, path, configFiles, isForProgram: !!presenter.reporter }
    const context = Object.assign(host.contextWith({ globals, sourceOf, configFiles }), { [RUN]: link })
    if (presenter.reporter) yield presenter.reporter.begin?.(values.options)
    const handled = yield* this.#act(scanned, values, context, listeners)
    if (!handled || !behaviour.output) return 0
    yield host.hearSignals()
    if (!host.signals.exitCode) yield* presenter.result(behaviour.output, handled.returned)
    return 0
  }

  /**
   * Calls the program's own code. From the outside in: the hook, middleware, then listeners, transform and handler.
   * It gives what the handler returned, if that ran to its end.
   */
  *#act(
    { path }: Scan,
    values: Reading,
    context: RunContext,
    listeners: readonly Listener[],
  ): Task<Handled | undefined> {
    const host = this.#host
    const { hook, use = [] } = this.#settings
    const { facade, behaviour } = chosenOf(path)
    const { takesFlatRecord, transform, handler } = behaviour
    const command = facade as Command
    const parsed = toParseResult(command, values)
    const input = (takesFlatRecord ? values.flat : parsed) as never
    this.#extension?.seal([input, parsed, values.globals, context.configFiles])

    let handled: Handled | undefined
    function* handle(extended: RunContext): Task<unknown> {
      for (const listener of listeners) yield listener(extended)
      behaviour.assertInherited?.(path, true)
      handled = { returned: yield handler?.((transform ? yield transform(input) : input) as never, extended as never) }
      return handled.returned
    }

    if (hook) yield hook('before', command, values.globals)
    const layers = [use, ...path.map(({ middleware }) => middleware)].flat()
    if (layers.length === 0) yield* handle(context)
    else {
      const waitInside = (promise: PromiseLike<unknown>): Promise<unknown> => host.wait(promise, 'inner')
      yield callThrough(layers, parsed, context, (extended) => perform(handle(extended), waitInside))
    }
    if (!hook) return handled
    yield host.hearSignals()
    if (!host.signals.exitCode) yield hook('after', command, values.globals)
    return handled
  }

  /** Keeps a process that was started for a tool call from running anything else, should its line come out otherwise. */
  #assertNotCall(): void {
    if (!awaitsCall(this.#host.process, this.#host.env)) return
    // The code above the server's `run` may itself run another program, on a line of its own.
    const mayServe = [...treeOf(this.#root)].some(({ load, behaviour }) => load || behaviour.takeOver)
    if (mayServe || !('argSource' in this.#settings))
      throw new Error('The line no longer leads to the server of tools.')
  }

  #runtime(): Runtime {
    return runtimeOf(this.#root, this.#settings, this.#host, this.#presenter)
  }

  *#startJson(): Task<JsonReporter> {
    const { reportAsJson } = yield* awaited(import('../on-demand/json/index.js'))
    return yield* awaited(reportAsJson(this.#runtime()))
  }

  // `completion` is answered under a bare root, so that the program's required options do not apply to it.
  #rootFor(argv: readonly string[]): CommandModel {
    const root = this.#root
    const declared = root.byName.get('completion')
    if (!this.#settings.completion || argv[0] !== 'completion' || (declared && !declared.behaviour.builtIn)) return root
    const bare = createModel(root.name, root.facade)
    bare.builtIns = root.builtIns
    bare.helpConfiguration = { layout: root.helpConfiguration.layout, ...this.#settings.helpConfiguration }
    addChild(bare, completionCommand())
    return bare
  }

  *#printCompletionScript(shell: string): Task<number> {
    const { scriptFor } = yield* awaited(import('../on-demand/complete/index.js'))
    this.#host.stdout.write(scriptFor(shell, this.#root.name, COMPLETE))
    return 0
  }

  *#complete([, shell, line = '', replaced = '']: readonly string[]): Task<number> {
    const { answer } = yield* awaited(import('../on-demand/complete/index.js'))
    this.#host.stdout.write(yield* awaited(answer(shell, line, replaced, lineReaderFor(this.#root))))
    return 0
  }

  #warn(warnings: readonly string[] = []): void {
    if (warnings.length === 0) return
    const mask = this.#presenter.masker()
    for (const warning of warnings) {
      const message = maskQuoted(warning, mask)
      if (this.#extension) this.#extension.warn(message)
      else printMessage(this.#host, warningLine(message))
    }
  }
}

/** Runs a program to its exit code. */
export function execute(
  root: CommandModel,
  argv: readonly string[],
  settings: ProgramSettings,
  host: Host,
  extension?: Extension,
): Promise<number> {
  return perform(new Runner(root, settings, host, extension).run(argv), (promise) => host.wait(promise))
}

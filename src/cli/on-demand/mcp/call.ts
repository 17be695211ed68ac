import type { Masker } from '../../../common/mask.js'
import { quote } from '../../../common/quote.js'
import { CALL_VARIABLE } from '../../host/respawn.js'
import { chosenOf, type Path } from '../../model/command.js'
import { isOption, kebabCase, labelOf, type Param } from '../../model/params/param.js'
import { optionsInScope } from '../../model/scope.js'
import { placeholderOf } from '../../model/shown-spelling.js'
import type { UsageIssue } from '../../parse/issues.js'
import type { Scan } from '../../parse/scan/scan.js'
import type { Report, Reporter } from '../../run/reporter.js'
import type { Call, Runtime } from '../../run/runtime.js'
import { toJsonData } from '../json/data.js'
import { failureOf } from '../json/failure.js'
import { maskingOf } from './answer.js'
import { readInput } from './input.js'
import { KILL_DELAY_MS, MAX_BYTES, type Replies, type Request } from './ipc.js'
import { dottedNamesOf, keysOf } from './keys.js'
import { signalGroup } from './processes.js'
import { displacedIn, reachOf } from './reach.js'

// The process of one call. It runs the server's own line as far as the `mcp` command, takes the request there, and
// hands the runner the tool to run instead, with the agent's input in the form of config entries.

/** Puts keys in place of flags: `Missing --page-size` becomes `Missing 'pageSize'`. What is quoted is a value, and stays. */
function withKeys(message: string, params: readonly Param[], offered: readonly Param[]): string {
  const names = new Map(dottedNamesOf(keysOf(offered)))
  // A message may spell `--dryRun` as `--dry-run`.
  const keys = new Map(
    [kebabCase, String].flatMap((spell) =>
      params.map((param) => [spell(labelOf(param)), names.get(param) ?? param.key] as const),
    ),
  )
  return message.replace(/(?<=^|\s)(?:'.*?'(?=[\s.,:?]|$)|([-<[]\S*?)(?=[.,:)]*(?:\s|$)))/g, (piece, label) => {
    const key = keys.get(label)
    return key === undefined ? piece : quote(key)
  })
}

/** Tells the server what the runner would have printed. */
class CallReporter implements Reporter {
  /** The params that the agent may give. */
  offered: readonly Param[] = []
  serverSecrets: readonly string[] = []
  readonly #runtime: Runtime
  readonly #process: NodeJS.Process
  #sent: Promise<unknown> | undefined

  constructor(runtime: Runtime, process: NodeJS.Process) {
    this.#runtime = runtime
    this.#process = process
  }

  send(replies: Replies): Promise<unknown> {
    this.#sent = new Promise((resolve) => {
      if (this.#process.connected) this.#process.send?.({ [CALL_VARIABLE]: replies }, undefined, undefined, resolve)
      else resolve(undefined)
    })
    return this.#sent
  }

  begin(options: Readonly<Record<string, unknown>>): Promise<unknown> {
    const displaced = displacedIn(this.#runtime.progress.slots ?? [], this.offered, options)
    if (displaced) throw new Error(`These values do not go with ${quote(displaced.key)}, which the server was given.`)
    // Before the handler, which may print a secret and then crash.
    return this.send({ secrets: this.#runtime.progress.secrets() })
  }

  show(report: Report): void {
    if (report.type === 'usageError') this.#fail(report.issues.map((issue) => this.#lineOf(issue)).join('\n'))
    else if (report.type === 'unknownError') this.#showError(report.error)
  }

  masker(): Masker {
    return maskingOf([...this.serverSecrets, ...this.#runtime.progress.secrets()]).mask
  }

  result(value: unknown): void {
    const result = JSON.stringify(toJsonData(value))
    const bytes = Buffer.byteLength(result)
    if (bytes <= MAX_BYTES) this.send({ result })
    else this.#fail(`error: The command ran, but its result of ${bytes} bytes is past the limit of 1 MB. Ask for less.`)
  }

  end(code: number): Promise<unknown> {
    return this.send({ code: this.#runtime.host.signals.exitCode ?? (code || Number(this.#process.exitCode) || 0) })
  }

  #showError(thrown: unknown): void {
    const mask = this.masker()
    // With no variables, since DEBUG asks for stacks.
    const text = this.#runtime.failureText(thrown, {}, mask)
    const error = failureOf(thrown, this.#runtime, mask)
    const document = error.details === undefined ? undefined : JSON.stringify({ error })
    if (document === undefined || Buffer.byteLength(document) <= MAX_BYTES) this.#fail(text, document)
    else this.#fail(`${text}\nThe error's details are left out, since they are past the limit of 1 MB.`)
  }

  #fail(failure: string, errorDocument?: string): void {
    this.send({ failure, errorDocument, secrets: this.#runtime.progress.secrets() })
  }

  #lineOf({ code, message, option, argument }: UsageIssue): string {
    const path = this.#runtime.progress.scanned?.path ?? [this.#runtime.root]
    const params = [...optionsInScope(path), ...chosenOf(path).arguments]
    const subject = params.find((param) => (isOption(param) ? labelOf(param) === option : param.name === argument))
    const isForServer = code.startsWith('missing_') && subject && !this.offered.includes(subject)
    const withoutPlaceholder =
      subject && code === 'missing_option' ? message.replace(placeholderOf(subject), '') : message
    return `error: ${withKeys(withoutPlaceholder, params, this.offered)}${isForServer ? ' Only whoever starts the server can give it.' : ''}`
  }
}

/** Ends this call and all that it started, as the server would have, should the server be killed. */
function followServer(process: NodeJS.Process): void {
  const kill = (): unknown => signalGroup(process, process.pid, 'SIGKILL')
  process.once('disconnect', () => {
    process.once('exit', kill)
    setTimeout(kill, KILL_DELAY_MS).unref()
    signalGroup(process, process.pid, 'SIGTERM')
  })
  // The channel must not keep the process alive.
  process.channel?.unref?.()
}

/** Left to itself, the runtime would print a stack, and the line of source that threw. */
function reportCrashes(process: NodeJS.Process, reporter: CallReporter): void {
  process.on('uncaughtException', (error) => {
    if (process.listenerCount('uncaughtException') > 1) return
    reporter.show({ type: 'unknownError', error })
    reporter.send({ code: 1 }).then(() => process.exit(1))
  })
}

async function pathOf(runtime: Runtime, names: readonly string[]): Promise<Path> {
  const path = [runtime.root]
  for (const name of names) {
    const child = chosenOf(path).byName.get(name)
    if (!child) break
    path.push(child)
    if (child.load) await runtime.loadCommand(path)
  }
  const isTool = path.length > names.length && chosenOf(path).behaviour.tool
  return isTool ? path : runtime.refuse('The program no longer has this tool; start the server again.')
}

/** Waits for the server's request, and makes a call of it for the runner. */
export async function takeCall(runtime: Runtime, process: NodeJS.Process): Promise<Call> {
  const { progress } = runtime
  const reporter = new CallReporter(runtime, process)
  progress.reporter = reporter
  delete process.env[CALL_VARIABLE]
  reportCrashes(process, reporter)
  const request = await new Promise<Request>((resolve) => {
    process.once('message', resolve)
    reporter.send({ isReady: true })
  })
  reporter.serverSecrets = request.secrets
  for (const [path, text] of request.pipes) runtime.files.set(path, { text, isPipe: true })
  followServer(process)

  // The server has checked the input too, but a config file may have changed since it started.
  const { scanned, config, offered } = await reachOf(
    runtime,
    progress.scanned as Scan,
    await pathOf(runtime, request.path),
  )
  const { entries, problems } = readInput(runtime, scanned.path, keysOf(offered), request.input, reporter.masker())
  reporter.offered = offered
  const refusals = problems.map((message) => ({ code: 'unknown_option', message }) as const)
  return {
    scanned,
    config: { ...config, values: new Map([...config.values, ...entries]), issues: [...config.issues, ...refusals] },
  }
}

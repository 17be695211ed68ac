import { quote } from '../../../common/quote.js'
import type { StandardResult } from '../../../common/standard-schema.js'
import { isDescriptorPath } from '../../host/respawn.js'
import type { Scan } from '../../parse/scan/scan.js'
import type { Runtime } from '../../run/runtime.js'
import { type Diversion, divertStdout } from '../json/divert.js'
import { type Answer, answerOf, failed, fitToSend, maskingOf, maskPrinted } from './answer.js'
import { readInput } from './input.js'
import type { Request } from './ipc.js'
import { Processes } from './processes.js'
import { type Tool, toolsOf } from './tools.js'

const SDK = '@modelcontextprotocol/server'
/** How long the program's own code may take once the server has ended. */
const GRACE_MS = 1000
const MAX_REQUEST_BYTES = 10 * 1024 * 1024
const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const

async function loadSdk() {
  try {
    // Within `try`, a bundler lets a program do without them.
    const { Server, ProtocolError, ProtocolErrorCode, fromJsonSchema } = await import('@modelcontextprotocol/server')
    const { serveStdio, StdioServerTransport } = await import('@modelcontextprotocol/server/stdio')
    return { Server, ProtocolError, ProtocolErrorCode, fromJsonSchema, serveStdio, StdioServerTransport }
  } catch (cause) {
    throw new Error(`Serving tools needs the package ${SDK}. Install it with: npm install ${SDK}`, { cause })
  }
}

/** Throws what is wrong with the server's own line, variables and config files. What they lack is for each call to say. */
async function assertUsable(runtime: Runtime, line: Scan): Promise<void> {
  const { host, readConfig, resolve } = runtime
  const found = await readConfig(line)
  const { pending, issues } = resolve(line, { env: host.env, config: found?.values })
  await Promise.all(pending.map(({ done }) => done))
  issues.push(...(found?.issues ?? []))
  // The runner knows a usage error by these.
  if (issues.length > 0) throw Object.assign(new Error(), { name: 'UsageError', code: 'usage', issues })
}

type Sdk = Awaited<ReturnType<typeof loadSdk>>
type Caller = (tool: Tool, input: Record<string, unknown>, signal: AbortSignal) => Promise<Answer>

/** Whether structured content passes a tool's listed schema, by the validator that the official client has too. */
function fitsListing({ fromJsonSchema }: Sdk, tool: Tool, content: unknown): boolean {
  try {
    tool.validator ??= fromJsonSchema(tool.listing.outputSchema as never)
    return !(tool.validator['~standard'].validate(content) as StandardResult).issues
  } catch {
    return false
  }
}

function callerOf(sdk: Sdk, runtime: Runtime, processes: Processes, secrets: string[]): Caller {
  const { mask } = maskingOf(secrets)
  const pipes = [...runtime.files].flatMap(([path, { text, isPipe }]): Request['pipes'] =>
    isPipe || isDescriptorPath(path) ? [[path, text]] : [],
  )
  const log = (runtime.host.process as NodeJS.Process).stderr
  return async (tool, input, signal) => {
    const { problems, byKey } = readInput(runtime, tool.path, tool.keys, input, mask)
    if (problems.length > 0) return failed(problems.map((problem) => `error: ${problem}`).join('\n'))
    const path = tool.path.slice(1).map(({ name }) => name)
    try {
      const outcome = await processes.run({ path, input: byKey, secrets, pipes }, signal)
      const masking = maskingOf([...secrets, ...(outcome.secrets ?? [])])
      // A client need not read the server's log, which must not pile up then.
      if (outcome.stderr.text && !log.writableNeedDrain) log.write(fitToSend(maskPrinted(outcome.stderr, masking)))
      return answerOf(tool, outcome, masking, (content) => fitsListing(sdk, tool, content))
    } catch (error) {
      return failed(`error: The program could not be started: ${mask(`${Object(error).message}`)}`)
    }
  }
}

/** Starts to answer the client. `closed` resolves when it has gone, to an error if it was at fault. */
async function connect(sdk: Sdk, runtime: Runtime, stdout: Diversion, tools: ReadonlyMap<string, Tool>, call: Caller) {
  const { Server, ProtocolError, ProtocolErrorCode, serveStdio, StdioServerTransport } = sdk
  const { Writable } = await import('node:stream')
  const { root, settings, host } = runtime

  // Not `McpServer`, which would check and strip the input by rules of its own.
  function createServer(): InstanceType<typeof Server> {
    const version = (typeof settings.version !== 'function' && root.version) || '0.0.0'
    const instructions = root.description || undefined
    const server = new Server({ name: root.name, version }, { capabilities: { tools: {} }, instructions })
    server.setRequestHandler('tools/list', () => ({
      tools: [...tools.values()].map(({ listing }) => listing as never),
    }))
    server.setRequestHandler('tools/call', ({ params }, context) => {
      const tool = tools.get(params.name)
      if (!tool) throw new ProtocolError(ProtocolErrorCode.InvalidParams, `Unknown tool ${quote(params.name)}.`)
      return call(tool, params.arguments ?? {}, context.mcpReq.signal)
    })
    return server
  }

  const output = new Writable({ decodeStrings: false, write: (text, _, done) => stdout.write(text, done) })
  const transport = new StdioServerTransport(host.stdin as NodeJS.ReadStream, output.setMaxListeners(0), {
    maxBufferSize: MAX_REQUEST_BYTES,
  })
  const { close } = serveStdio(createServer, { transport })
  const closed = new Promise<Error | undefined>((resolve) => {
    const { onclose, onerror } = transport
    // The transport closes in the same breath as it reports an error only for a stream that fails, or a request too large.
    let hasJustRefused = false
    transport.onerror = (error) => {
      onerror?.(error)
      hasJustRefused = !('code' in error)
      queueMicrotask(() => {
        hasJustRefused = false
      })
    }
    transport.onclose = () => {
      onclose?.()
      resolve(hasJustRefused ? new Error('A request is past the limit of 10 MB, so the server has ended.') : undefined)
    }
  })
  return { close, closed }
}

/** Serves the program's tools until the client goes, or a signal comes. No call outlives it. */
export async function serve(runtime: Runtime, process: NodeJS.Process): Promise<void> {
  const { host, progress } = runtime
  const line = progress.scanned as Scan
  await assertUsable(runtime, line)
  // For good, since the protocol allows nothing else on stdout, and a lazy command may print while it loads.
  const stdout = await divertStdout(host)
  const { tools, secrets } = await toolsOf(runtime, line)
  const sdk = await loadSdk()
  const processes = new Processes(process, runtime.startFolder)
  const { close, closed } = await connect(sdk, runtime, stdout, tools, callerOf(sdk, runtime, processes, secrets))

  const killAll = (): void => processes.killAll()
  process.once('exit', killAll)
  const failure = await new Promise<Error | undefined>((resolve) => {
    closed.then(resolve)
    host.signals.read().addEventListener('abort', () => resolve(undefined))
  })
  // A client that signals a server which is already ending will kill it next.
  for (const name of SIGNALS) process.on(name, killAll)
  await close()
  await processes.endAll()
  for (const name of SIGNALS) process.off(name, killAll)
  // Nothing else would end a program that holds a connection or a timer.
  setTimeout(() => process.exit(), GRACE_MS).unref()
  if (failure) throw failure
}

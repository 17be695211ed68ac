import { quote } from '../../../common/quote.js'
import type { Scan } from '../../parse/scan/scan.js'
import type { Runtime } from '../../run/runtime.js'
import { type Diversion, divertStdout } from '../json/divert.js'
import { type Answer, answerOf, failed, fitToSend } from './answer.js'
import { readInput } from './input.js'
import { Processes } from './processes.js'
import { type Tool, toolsOf } from './tools.js'

const SDK = '@modelcontextprotocol/server'
/** How long the program's own code may take once the server has ended. */
const GRACE_MS = 1000
const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const

async function loadSdk() {
  try {
    // Within `try`, a bundler lets a program do without them.
    const { Server, ProtocolError, ProtocolErrorCode } = await import('@modelcontextprotocol/server')
    const { serveStdio, StdioServerTransport } = await import('@modelcontextprotocol/server/stdio')
    return { Server, ProtocolError, ProtocolErrorCode, serveStdio, StdioServerTransport }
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

type Caller = (tool: Tool, input: Record<string, unknown>, signal: AbortSignal) => Promise<Answer>

const callerOf =
  (processes: Processes, serverSecrets: string[], log: NodeJS.WriteStream): Caller =>
  async (tool, input, signal) => {
    const { problems } = readInput(tool.keys, input)
    if (problems.length > 0) return failed(problems.map((problem) => `error: ${problem}`).join('\n'), serverSecrets)
    const path = tool.path.slice(1).map(({ name }) => name)
    try {
      const outcome = await processes.run({ path, input }, signal)
      const secrets = [...serverSecrets, ...(outcome.secrets ?? [])]
      // A client need not read the server's log, which must not pile up then.
      if (outcome.stderr.text && !log.writableNeedDrain) log.write(fitToSend(outcome.stderr, secrets))
      return answerOf(tool, outcome, secrets)
    } catch (error) {
      return failed(`error: The program could not be started: ${Object(error).message}`, serverSecrets)
    }
  }

/** Starts to answer the client. `closed` resolves when it has gone. */
async function connect(runtime: Runtime, stdout: Diversion, tools: ReadonlyMap<string, Tool>, call: Caller) {
  const { Server, ProtocolError, ProtocolErrorCode, serveStdio, StdioServerTransport } = await loadSdk()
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
  const transport = new StdioServerTransport(host.stdin as NodeJS.ReadStream, output.setMaxListeners(0))
  const { close } = serveStdio(createServer, { transport })
  const closed = new Promise<void>((resolve) => {
    const { onclose } = transport
    transport.onclose = () => {
      onclose?.()
      resolve()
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
  const processes = new Processes(process)
  const { close, closed } = await connect(runtime, stdout, tools, callerOf(processes, secrets, process.stderr))

  const killAll = (): void => processes.killAll()
  process.once('exit', killAll)
  await new Promise((resolve) => {
    closed.then(resolve)
    host.signals.read().addEventListener('abort', resolve)
  })
  // A client that signals a server which is already ending will kill it next.
  for (const name of SIGNALS) process.on(name, killAll)
  await close()
  await processes.endAll()
  for (const name of SIGNALS) process.off(name, killAll)
  // Nothing else would end a program that holds a connection or a timer.
  setTimeout(() => process.exit(), GRACE_MS).unref()
}

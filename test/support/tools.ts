import { cpSync, readFileSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { Client } from '@modelcontextprotocol/client'
import { StdioClientTransport } from '@modelcontextprotocol/client/stdio'
import { Client as FirstClient } from '@modelcontextprotocol/sdk/client/index.js'
import { StdioClientTransport as FirstTransport } from '@modelcontextprotocol/sdk/client/stdio.js'
import { inject, onTestFinished, vi } from 'vitest'
import { checkout, folderWith, plainEnv } from './consumer.js'

// Programs that serve tools, and the protocol's official clients.

const INFO = { name: 'test', version: '1.0.0' }

export const CLIENTS = {
  'the client in the 2026 era': () => [
    new Client(INFO, { versionNegotiation: { mode: { pin: '2026-07-28' } } }),
    StdioClientTransport,
  ],
  'the client in the 2025 era': () => [
    new Client(INFO, { versionNegotiation: { mode: 'legacy' } }),
    StdioClientTransport,
  ],
  'sdk 1.x': () => [new FirstClient(INFO), FirstTransport],
}

/** As `folderWith`, with a copy of the package of its own, since the shared one is installed without the SDK. */
export function folderWithSdk(files) {
  const folder = folderWith(files)
  for (const name of ['dist', 'package.json']) {
    const [from, to] = [inject('consumer'), folder].map((root) => join(root, 'node_modules/@x/lib', name))
    cpSync(from, to, { recursive: true, filter: (path) => !path.endsWith('.map') })
  }
  symlinkSync(join(checkout, 'node_modules/@modelcontextprotocol'), join(folder, 'node_modules/@modelcontextprotocol'))
  return folder
}

/** A program's source, in which `mcp` is the lazy command, `tool` declares one, and `note` leaves a line in a file. */
export const shop = (body) => `import { spawn, spawnSync } from 'node:child_process'
  import { existsSync, readFileSync, writeFileSync } from 'node:fs'
  import { setTimeout as sleep } from 'node:timers/promises'
  import { boolean, CLI, CliError, Command, command, number, optionsOf, positional, run, string } from '@x/lib/cli'
  import { annotate, arrayOf, JSTC, withDefault } from '@x/lib/jstc'
  const mcp = command({ name: 'mcp', load: () => import('@x/lib/cli/mcp') })
  const tool = (name, handler, more) => command({ name, tool: 'read', handler, ...more })
  const echo = (name, options, more) => tool(name, (given, { globals }) => ({ ...given, ...globals }), { options, output: 'Record', ...more })
  const note = (text) => writeFileSync('notes', text + '\\n', { flag: 'a' })
  ${body}`

/** Starts a program as a server, until the test ends. It has listed the tools, so the client checks each result. */
export async function served(
  source,
  { line = 'mcp', env, files, client: kind = 'the client in the 2025 era', main = 'main.js' } = {},
) {
  const cwd = folderWithSdk({ [main]: source, notes: '', ...files })
  const [client, Transport] = CLIENTS[kind]()
  const args = ['--max-old-space-size=128', main, ...line.split(' ')]
  const transport = new Transport({
    command: process.execPath,
    args,
    cwd,
    env: { ...plainEnv, ...env },
    stderr: 'pipe',
  })
  const errors = []
  client.onerror = (error) => errors.push(error)
  onTestFinished(() => client.close())
  await client.connect(transport)
  const { tools } = await client.listTools()
  const notes = () => readFileSync(join(cwd, 'notes'), 'utf8').split('\n').slice(0, -1)
  const call = (name, input, options) =>
    client.callTool({ name, arguments: input }, ...(kind === 'sdk 1.x' ? [undefined] : []), {
      timeout: 110_000,
      ...options,
    })
  return {
    client,
    transport,
    cwd,
    errors,
    notes,
    call,
    tools: Object.fromEntries(tools.map((tool) => [tool.name, tool])),
    /** The structured result of a call, or else its text. */
    async answer(name, input) {
      const { structuredContent, content, isError } = await call(name, input)
      return structuredContent ?? `${isError ? 'FAILED ' : ''}${content.map(({ text }) => text).join('\n')}`
    },
  }
}

/** Waits until `holds` gives something true. */
export const until = (holds) => vi.waitUntil(holds, { timeout: 100_000, interval: 20 })

/** Whether a process has ended. In a container, nobody may be there to take an orphan off the list. */
export function isGone(pid) {
  try {
    process.kill(Number(pid), 0)
    return process.platform === 'linux' && /\) Z /.test(readFileSync(`/proc/${pid}/stat`, 'utf8'))
  } catch {
    return true
  }
}

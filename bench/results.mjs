// What a command's result costs: as a tool call, and as a table.
import { execFileSync } from 'node:child_process'
import { mkdirSync, writeFileSync } from 'node:fs'
import { stripVTControlCharacters } from 'node:util'
import { bestOf } from './measure.mjs'

const SHOP = `import { command, number, run } from '@x/lib/cli'
import { arrayOf } from '@x/lib/jstc'
let start
const list = command({
  name: 'list',
  options: { limit: number().int().default(20) },
  output: arrayOf({ id: 'integer', buyer: 'string', placed: 'Date' }),
  tool: 'read',
  handler({ limit }) {
    const row = (_, id) => ({ id, buyer: (id % 10 ? 'Buyer ' : '買い手 ') + id, placed: new Date(id * 1e6), hash: 'x' })
    const rows = Array.from({ length: limit }, row)
    start = [performance.now(), process.memoryUsage.rss()]
    return rows
  },
})
// At this width the column of dates is cut.
if (process.env.TERMINAL) Object.assign(process.stdout, { isTTY: true, columns: 40 })
await run([list, command({ name: 'mcp', load: () => import('@x/lib/cli/mcp') })], { json: true })
if (process.env.FIGURES) console.log(performance.now() - start[0], (process.resourceUsage().maxRSS * 1024 - start[1]) / 1e6)`

function writeShop(folder) {
  mkdirSync(folder, { recursive: true })
  writeFileSync(`${folder}/shop.mjs`, SHOP)
  return `${folder}/shop.mjs`
}

/** From an official client's request to its result, beside starting the program with `--json` and reading that. */
export async function toolCall(node, folder) {
  const { Client } = await import('@modelcontextprotocol/client')
  const { StdioClientTransport } = await import('@modelcontextprotocol/client/stdio')
  const file = writeShop(folder)
  const client = new Client({ name: 'bench', version: '1.0.0' })
  await client.connect(new StdioClientTransport({ command: node, args: [file, 'mcp'], env: process.env }))
  const ways = {
    'tool call': async () => (await client.callTool({ name: 'list' })).structuredContent.result,
    'direct run': () => JSON.parse(execFileSync(node, [file, 'list', '--json'])),
  }
  try {
    const figures = await bestOf(20, Object.values(ways), async (way) => {
      const start = performance.now()
      if ((await way()).length !== 20) throw new Error('The shop gave a wrong result')
      return performance.now() - start
    })
    return Object.keys(ways).map((name, index) => [name, figures[index]])
  } finally {
    await client.close()
  }
}

/** From the handler's return to the end of the run, and how far the process's peak of memory rises meanwhile. */
export function tableOf(rows, node, folder, onTerminal) {
  const env = { ...process.env, FIGURES: '1', ...(onTerminal && { TERMINAL: '1' }) }
  const options = { encoding: 'utf8', maxBuffer: 1 << 28, env }
  const samples = Array.from({ length: 5 }, () => {
    const lines = execFileSync(node, [writeShop(folder), 'list', '--limit', `${rows}`], options)
      .trimEnd()
      .split('\n')
    if (lines.length !== rows + 2) throw new Error('The shop gave a wrong table')
    return stripVTControlCharacters(lines.at(-1)).split(' ').map(Number)
  })
  const [time, memory] = [0, 1].map((column) => Math.min(...samples.map((sample) => sample[column])))
  return { time, memory }
}

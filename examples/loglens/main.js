#!/usr/bin/env node
import { Command, command, renderManPage, renderMarkdown, run } from '@x/lib/cli'
import { checker, readLog } from './records.js'

const settings = { completion: true, config: { option: 'config', files: ['.loglens.json', '~/.loglens.json'] } }

const app = new Command('loglens')
  .setVersion('1.0.0')
  .setDescription('Check and summarise request logs that hold one JSON record a line.')
  .setChecker(checker)
  .addOption('-q, --quiet', 'Do not mention skipped lines', { env: 'LOGLENS_QUIET' })
  .addExample('loglens top requests.jsonl --by status', 'Count the requests with each status.')

app
  .addSubcommand('top')
  .setDescription('Show the busiest routes, methods or statuses')
  .addArgument('<file>', 'The log to read', { complete: 'file' })
  .addOption('-b, --by <field>', 'What to count', { type: "'route'|'method'|'status'", defaultValue: 'route' })
  .addOption('-n, --limit <n>', 'Rows to show', { type: 'integer(1..100)', env: 'LOGLENS_LIMIT', defaultValue: 5 })
  .addOption('--since <time>', 'Skip earlier requests', { type: 'Date', group: 'Filters' })
  .addOption('--under <route>', 'Keep only this route and those below it', { type: 'route', group: 'Filters' })
  .addOption('--json', 'Print JSON', { implies: { quiet: true } })
  .action(async ({ arguments: [file], options }, { stdout, stderr }) => {
    const { by, limit, since, under = '/' } = options
    const { requests, problems } = await readLog(file)
    if (problems.length > 0 && !options.quiet) stderr.write("Skipped invalid lines; 'loglens check' lists them.\n")

    const totals = new Map()
    for (const request of requests) {
      if (!request.route.startsWith(under) || new Date(request.time) < since) continue
      const { count, ms } = totals.get(request[by]) ?? { count: 0, ms: 0 }
      totals.set(request[by], { count: count + 1, ms: ms + request.ms })
    }
    const rows = [...totals]
      .map(([value, { count, ms }]) => ({ value, count, meanMs: Math.round(ms / count) }))
      .sort((a, b) => b.count - a.count)
      .slice(0, limit)

    const line = (count, mean, value) => `${`${count}`.padStart(5)}  ${`${mean}`.padStart(7)}  ${value}\n`
    if (options.json) stdout.write(`${JSON.stringify(rows)}\n`)
    else stdout.write(line('count', 'mean ms', by) + rows.map((row) => line(row.count, row.meanMs, row.value)).join(''))
  })

// Its module is loaded only when this command is used.
app.addCommand(command({ name: 'check', desc: 'List invalid lines', load: () => import('./check.js') }))

app
  .addSubcommand('docs')
  .setDescription('Print the manual')
  .addOption('--man', 'As a man page rather than Markdown')
  .action(async ({ options }, { stdout }) => {
    stdout.write(await (options.man ? renderManPage : renderMarkdown)(app, settings))
  })

await run(app, settings)

#!/usr/bin/env node
import { Command, command, optionsOf, renderConfigSchema, renderManPage, renderMarkdown, run } from '@x/lib/cli'
import { annotate, arrayOf, withDefault } from '@x/lib/jstc'
import { checker, readLog } from './records.js'

// This one definition gives the flags of `top`, their help and completion, variables, config keys and JSON Schema.
const Report = checker.type({
  by: annotate(withDefault("'route'|'method'|'status'", 'route'), { description: 'What to count' }),
  limit: annotate(withDefault('integer(1..100)', 5), { description: 'Rows to show' }),
  only: {
    'since?': annotate('Date', { description: 'Skip earlier requests' }),
    under: annotate(withDefault('route', '/'), { description: 'Keep this route and those below it' }),
  },
})
const report = optionsOf(Report)

// And this one gives its table, its JSON, and what an agent is told to expect.
const Rows = arrayOf({ value: 'string|integer', count: 'integer(1..)', meanMs: 'integer(0..)' })

const settings = {
  helpConfiguration: { layout: 'aligned' },
  json: true,
  completion: true,
  envPrefix: 'LOGLENS',
  config: { option: 'config', files: ['.loglens.json'], findUp: true, user: 'loglens/config.json', merge: true },
}

const app = new Command('loglens')
  .setVersion('1.0.0')
  .setDescription('Check and summarise request logs that hold one JSON record a line.')
  .addOption('-q, --quiet', 'Do not mention skipped lines')
  .addExample('loglens top requests.jsonl --by status', 'Count the requests with each status.')

app
  .addSubcommand('top')
  .setDescription('Show the busiest routes, methods or statuses')
  .addArgument('<file>', 'The log to read', { complete: 'file' })
  .addOptions({ ...report, limit: report.limit.alias('n') })
  .setOutput(Rows)
  .setTool('read')
  .action(async ({ arguments: [file], options }, { stderr }) => {
    const { by, limit, only } = options
    const { requests, problems } = await readLog(file)
    if (problems.length > 0 && !options.quiet) stderr.write("Skipped invalid lines; 'loglens check' lists them.\n")

    const totals = new Map()
    for (const request of requests) {
      if (!request.route.startsWith(only.under) || new Date(request.time) < only.since) continue
      const { count, ms } = totals.get(request[by]) ?? { count: 0, ms: 0 }
      totals.set(request[by], { count: count + 1, ms: ms + request.ms })
    }
    return [...totals]
      .map(([value, { count, ms }]) => ({ value, count, meanMs: Math.round(ms / count) }))
      .sort((a, b) => b.count - a.count)
      .slice(0, limit)
  })

// Their modules are loaded only when these commands are used.
app.addCommand(command({ name: 'check', desc: 'List invalid lines', load: () => import('./check.js') }))
app.addCommand(command({ name: 'mcp', desc: 'Serve top and check to an agent', load: () => import('@x/lib/cli/mcp') }))

app
  .addSubcommand('docs')
  .setDescription('Print the manual')
  .addOption('--man', 'As a man page rather than Markdown')
  .addOption('--schema', "Only the config file's JSON Schema")
  .addConstraint('atMostOne', ['man', 'schema'])
  .action(async ({ options }, { stdout }) => {
    if (options.schema) stdout.write(`${JSON.stringify(await renderConfigSchema(app, settings), null, 2)}\n`)
    else stdout.write(await (options.man ? renderManPage : renderMarkdown)(app, settings))
  })

await run(app, settings)

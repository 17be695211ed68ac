// One command line of 12 tokens, for each parser. Each gives [host, port, verbose, files].

export const LINE = [
  'serve',
  'a.txt',
  'b.txt',
  '--host',
  'example.org',
  '-p',
  '8080',
  '--verbose',
  '--mode',
  'fast',
  '--out',
  'dist',
]
export const EXPECTED = ['example.org', '8080', true, 2]

const OPTIONS = ['--host <name>', '-p, --port <n>', '--verbose', '--mode <mode>', '--out <dir>']
const declare = (command) => OPTIONS.reduce((declared, usage) => declared.option(usage, ''), command)
const summary = ({ host, port, verbose }, files) => [host, `${port}`, verbose, files.length]

export const parsers = {
  async cli() {
    const { Command } = await import('@x/lib/cli')
    const app = new Command('app')
    declare(app.addSubcommand('serve').addArgument('<files...>', ''))
    return (argv) => {
      const parsed = app.parseArgv(argv)
      return summary(parsed.options, parsed.arguments[0])
    }
  },

  async commander() {
    const { Command } = await import('commander')
    const app = new Command('app')
    let result
    declare(app.command('serve').argument('<files...>')).action((files, options) => {
      result = summary(options, files)
    })
    return (argv) => app.parse(argv, { from: 'user' }) && result
  },

  async cac() {
    const { cac } = await import('cac')
    const app = cac('app')
    declare(app.command('serve <...files>'))
    return (argv) => {
      const parsed = app.parse(['node', 'app', ...argv], { run: false })
      return summary(parsed.options, parsed.args)
    }
  },

  async parseArgs() {
    const { parseArgs } = await import('node:util')
    const text = { type: 'string' }
    const options = { host: text, port: { ...text, short: 'p' }, verbose: { type: 'boolean' }, mode: text, out: text }
    return (args) => {
      const parsed = parseArgs({ args, options, allowPositionals: true })
      return summary(parsed.values, parsed.positionals.slice(1))
    }
  },
}

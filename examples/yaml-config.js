// A config file in YAML, through the `load` hook. Try: node examples/yaml-config.js --config settings.yaml
import { Command, run } from '@x/lib/cli'

const serve = new Command('serve')
  .addOption('-p, --port <n>', 'Port', { type: 'integer(1..65535)', env: 'PORT', defaultValue: 3000 })
  .addOption('--allow-origin <urls...>', 'Origins to accept', { type: 'url' })
  .action(({ options }) => console.log(JSON.stringify(options)))

await run(serve, {
  config: {
    option: 'config',
    files: ['serve.yaml', 'serve.json'],
    // `undefined` leaves a file to the built-in JSON reader.
    load: async (path, text) => (/\.ya?ml$/.test(path) ? (await import('yaml')).parse(text) : undefined),
  },
})

// A config file in YAML, through the `load` hook. Try: node examples/yaml-config.js --config settings.yaml
import { Command, run } from '@x/lib/cli'

const serve = new Command('serve')
  .addOption('-p, --port <n>', 'Port', { type: 'integer(1..65535)', env: 'PORT', defaultValue: 3000 })
  .addOption('--allow-origin <urls...>', 'Origins to accept', { type: 'url' })
  .addOption('--release <name>', 'Release to serve')
  .addOption('--limit <pair>', 'Limits by resource', { type: 'Record<string, number>', repeat: true })
  .action(({ options }) => console.log(JSON.stringify(options)))

async function readYaml(text) {
  const { parseDocument, visit } = await import('yaml')
  const document = parseDocument(text.replace(/\r\n?/g, '\n'))
  const [problem] = [...document.errors, ...document.warnings]
  if (problem) throw problem
  // YAML would make 1.1 of `1.10`, and 7 of `007`. Given the text, each option converts it by its own type.
  visit(document, {
    Scalar(_, node) {
      if (['number', 'boolean'].includes(typeof node.value) && `${node.value}` !== node.source) node.value = node.source
    },
  })
  return document.toJS()
}

await run(serve, {
  helpConfiguration: { layout: 'aligned' },
  config: {
    option: 'config',
    files: ['serve.yaml', 'serve.json'],
    // `undefined` leaves a file to the built-in JSON reader.
    load: (path, text) => (/\.ya?ml$/i.test(path) ? readYaml(text) : undefined),
  },
})

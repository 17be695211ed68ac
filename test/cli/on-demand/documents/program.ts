import { Command, command, string } from '@x/lib/cli'

export function program(text = 'Plain') {
  const app = new Command('app')
    .setVersion('1.0')
    .setDescription(text)
    .addOption('--key <k>', text, { secret: true, defaultValue: 'hunter2' })
  app.addSubcommand('internal').setHidden()
  const loaded = command({
    name: 'lazy',
    desc: text,
    options: {
      mode: string()
        .type("'a'|'b'")
        .desc(text)
        .group(text || 'G'),
    },
    handler() {},
  })
  return app.addCommand(command({ name: 'lazy', load: async () => loaded.addExample(text, text) }))
}

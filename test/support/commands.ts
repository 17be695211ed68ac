import { Command } from '@x/lib/cli'

/** A command from short descriptions: `'<arg>'`, `'--option'`, `[usage, settings]`, or `{ name: [...parts] }`. */
export function build(parts, command = new Command('app')) {
  for (const part of parts) {
    const [usage, settings] = [part].flat()
    if (typeof usage === 'object') {
      for (const [name, inner] of Object.entries(usage)) build(inner, command.addSubcommand(name))
    } else if (usage[0] === '-') command.addOption(usage, '', settings)
    else command.addArgument(usage, '', settings)
  }
  return command
}

export const words = (line) => (typeof line === 'string' ? line.split(' ').filter(Boolean) : line)

/** The messages of the issues that a line causes. */
export const problems = (command, line) => command.tryParseArgv(words(line)).issues?.map(({ message }) => message)

/** A stand-in process that records what is written to it. */
export function fakeProcess(line, extra = {}) {
  const stream = () => ({
    text: '',
    write(chunk) {
      this.text += chunk
    },
  })
  return { argv: ['node', '/bin/tool.js', ...words(line)], env: {}, stdout: stream(), stderr: stream(), ...extra }
}

import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join, sep } from 'node:path'
import { Command, runCaptured } from '@x/lib/cli'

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

/** A command after a trip through JSON. */
export const restored = (original) => new Command('blank').setState(JSON.parse(JSON.stringify(original)))

/** What a line comes to, in short: `[command, arguments, options]`, a request, or the messages of its issues. */
export function outcomeOf(command, line) {
  const outcome = command.tryParseArgv(words(line))
  if (outcome.type === 'error') return outcome.issues.map(({ message }) => message).join('\n')
  return outcome.type === 'ok'
    ? [outcome.command.name, outcome.arguments, outcome.options]
    : `${outcome.type} of ${outcome.command.name}`
}

/** Runs a program with these variables and this config file, and gives its values (arguments under `_`), or what it printed, unless that is only what `ignored` matches. */
export async function received(command, line, { config, env = {}, ignored = '', ...settings } = {}) {
  let input = {}
  const record = (each) => {
    for (const child of each.commands) record(child)
    if (each.commands.length > 0) return
    each.action(({ arguments: positionals, options }) => {
      input = { ...options, ...(positionals.length > 0 && { _: positionals }) }
    })
  }
  record(command)
  const folder = config && mkdtempSync(join(tmpdir(), 'x-lib-config-'))
  try {
    if (config) writeFileSync(join(folder, 'app.json'), typeof config === 'string' ? config : JSON.stringify(config))
    const files = config && { config: { files: [join(folder, 'app.json')] } }
    const { exitCode, stdout, stderr } = await runCaptured(command, words(line), { env, ...files, ...settings })
    if (exitCode !== 0 || stderr.replace(ignored, '') || stdout)
      return (stderr + stdout).replaceAll(folder + sep, '').split('\n\nUsage:')[0]
    return input
  } finally {
    if (folder) rmSync(folder, { recursive: true })
  }
}

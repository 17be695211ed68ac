import type { NoNames } from '../../jstc/for-cli/internal.js'
import type { OptionSet } from '../api/builders/option-set.js'
import type { Command } from '../api/fluent/command.js'
import { programRoot } from '../api/program/root.js'
import { assertProgramSettings, processOf, RUN_RULES, type RunSettings } from '../api/program/settings.js'
import { assertArgument, assertSettings, type Rules, withErrorPrefix } from '../errors/misuse.js'
import { Host } from '../host/host.js'
import type { ProcessLike } from '../host/process.js'
import type { Captured, CapturedSettings } from '../on-demand/capture/index.js'
import type { CLI } from './events/cli.js'
import { execute } from './runner.js'

/**
 * Runs a program: one command as its root, or several as its subcommands. Resolves to the exit code and sets
 * `process.exitCode` on failure. It rejects only for a bad definition.
 */
export async function run<Globals extends OptionSet = NoNames>(
  commands: Command | readonly Command[],
  settings: RunSettings<Globals> = {},
): Promise<number> {
  return withErrorPrefix('run', () => {
    assertProgramSettings('settings', settings, RUN_RULES)
    const program = settings as RunSettings
    const { process, argv } = processOf(program)
    return execute(programRoot(commands, program, { argv }), argv.slice(2), program, new Host(process))
  })
}

/** A program that has its settings already. */
export interface Program {
  process: ProcessLike
  /** Throws for a bad definition, or gives the function that runs this line. */
  prepare(argv: readonly string[]): (host: Host) => Promise<number>
}

const CAPTURED_RULES: Rules = {
  env: 'Record<string, string|undefined>',
  stdin: 'string|Uint8Array',
  cwd: 'string',
  answers: 'string[]',
  signal: { aborted: 'boolean', addEventListener: 'function' },
}

function programOf(commands: Command | readonly Command[], settings: RunSettings): Program {
  assertProgramSettings('settings', settings, { ...RUN_RULES, ...CAPTURED_RULES })
  const { process, argv: line } = processOf(settings)
  const root = programRoot(commands, settings, { argv: line })
  return { process, prepare: (argv) => (host) => execute(root, argv, settings, host) }
}

/**
 * Runs a program on `argv` (without executable and script) and captures what the runner prints and what handlers write
 * to their context's streams. The real process is left alone. A `CLI` has its own settings, so it takes only `env`,
 * `stdin`, `cwd`, `answers` and `signal` here.
 */
export async function runCaptured<Globals extends OptionSet = NoNames>(
  commands: Command | readonly Command[] | CLI<Globals>,
  argv: readonly string[],
  settings: RunSettings<Globals> & CapturedSettings = {},
): Promise<Captured> {
  const { process, start } = withErrorPrefix('runCaptured', () => {
    assertArgument('argv', argv, 'string[]')
    const ofCli: Program | undefined = Object(commands)['~program']
    if (ofCli) assertSettings('settings', settings, CAPTURED_RULES)
    const program = ofCli ?? programOf(commands as Command, settings as RunSettings)
    return { process: program.process, start: program.prepare(argv) }
  })
  const { capture } = await import('../on-demand/capture/index.js')
  return capture(process, settings, (standIn) => new Host(standIn, true), start)
}

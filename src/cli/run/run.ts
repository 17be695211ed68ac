import type { NoNames } from '../../jstc/for-cli/internal.js'
import type { OptionSet } from '../api/builders/option-set.js'
import type { Command } from '../api/fluent/command.js'
import { programRoot } from '../api/program/root.js'
import { assertProgramSettings, processOf, RUN_RULES, type RunSettings } from '../api/program/settings.js'
import { assertArgument, type Rules, withErrorPrefix } from '../errors/misuse.js'
import { Host } from '../host/host.js'
import type { Captured, CapturedSettings } from '../on-demand/capture/index.js'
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

const CAPTURED_RULES: Rules = { env: 'Record<string, string|undefined>', stdin: 'string|Uint8Array', cwd: 'string' }

/**
 * Runs a program on `argv` (without executable and script) and captures what the runner prints and what handlers write
 * to their context's streams. The real process is left alone.
 */
export async function runCaptured<Globals extends OptionSet = NoNames>(
  commands: Command | readonly Command[],
  argv: readonly string[],
  settings: RunSettings<Globals> & CapturedSettings = {},
): Promise<Captured> {
  const program = settings as RunSettings
  const { base, root } = withErrorPrefix('runCaptured', () => {
    assertArgument('argv', argv, 'string[]')
    assertProgramSettings('settings', settings, { ...RUN_RULES, ...CAPTURED_RULES })
    const { process, argv: line } = processOf(program)
    return { base: process, root: programRoot(commands, program, { argv: line }) }
  })
  const { capture } = await import('../on-demand/capture/index.js')
  return capture(base, settings, (process) => execute(root, argv, program, new Host(process, true)))
}

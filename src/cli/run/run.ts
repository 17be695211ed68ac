import type { NoNames } from '../../jstc/internal.js'
import type { OptionSet } from '../builders/option-set.js'
import { assertArgument, naming } from '../errors/misuse.js'
import type { Command } from '../fluent/command.js'
import { type Environment, realProcess } from '../host/process.js'
import { programRoot } from '../program/root.js'
import {
  assertProcess,
  assertProgramSettings,
  type ProgramSettings,
  RUN_RULES,
  type RunSettings,
} from '../program/settings.js'
import { execute } from './runner.js'

/**
 * Runs a program: one command as its root, or several as its subcommands. Resolves to the exit code and sets
 * `process.exitCode` on failure. It never calls `process.exit`, and rejects only for a bad definition.
 */
export async function run<Globals extends OptionSet = NoNames>(
  commands: Command | readonly Command[],
  settings: RunSettings<Globals> = {},
): Promise<number> {
  return naming('run', () => {
    assertProgramSettings('settings', settings, RUN_RULES)
    const process = settings.process ? assertProcess(settings.process) : realProcess()
    const { argSource: argv = process.argv } = settings
    const program = settings as ProgramSettings
    return execute(programRoot(commands, program, { argv }), argv.slice(2), program, process)
  })
}

/** What a captured run did. */
export type Captured = {
  exitCode: number
  stdout: string
  stderr: string
}

/**
 * Runs a program on `argv` (without executable and script) and captures what the runner prints and what handlers write
 * to their context's streams. `env` replaces the environment. The real process is left alone.
 */
export async function runCaptured<Globals extends OptionSet = NoNames>(
  commands: Command | readonly Command[],
  argv: readonly string[],
  settings: RunSettings<Globals> & { env?: Environment } = {},
): Promise<Captured> {
  const program = settings as ProgramSettings
  const { base, root } = naming('runCaptured', () => {
    assertArgument('argv', argv, 'string[]')
    assertProgramSettings('settings', settings, { ...RUN_RULES, env: 'Record<string, string|undefined>' })
    const base = settings.process ? assertProcess(settings.process) : realProcess()
    return { base, root: programRoot(commands, program, base) }
  })
  const { Writable } = await import('node:stream')
  const capture = () => {
    const chunks: Uint8Array[] = []
    const stream = new Writable({
      write(chunk, _, done): void {
        chunks.push(chunk)
        done()
      },
    })
    return { stream, text: (): string => Buffer.concat(chunks).toString() }
  }
  const [out, err] = [capture(), capture()]
  // A test runner's FORCE_COLOR is meant for its own output.
  const env = settings.env ?? settings.process?.env ?? { ...realProcess().env, FORCE_COLOR: undefined }
  const process = { argv: base.argv, env, stdout: out.stream, stderr: err.stream, cwd: base.cwd?.bind(base) }
  const exitCode = await execute(root, argv, program, process)
  return { exitCode, stdout: out.text(), stderr: err.text() }
}

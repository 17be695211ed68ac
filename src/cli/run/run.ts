import type { OptionSet } from '../builders/builder.js'
import { demand } from '../errors/misuse.js'
import type { Command } from '../fluent/command.js'
import type { NoNames } from '../fluent/infer.js'
import { ambient, type Environment } from '../host/process.js'
import { rootOf } from '../program/root.js'
import {
  demandProcess,
  demandProgramSettings,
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
  demandProgramSettings('run', 'settings', settings, RUN_RULES)
  const process = settings.process ? demandProcess('run', settings.process) : ambient()
  const { argSource: argv = process.argv } = settings
  const root = rootOf('run', commands, settings as ProgramSettings, { argv })
  return execute(root, argv.slice(2), settings as ProgramSettings, process)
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
  const method = 'runCaptured'
  demand(method, 'argv', argv, 'string[]')
  demandProgramSettings(method, 'settings', settings, { ...RUN_RULES, env: 'Record<string, string|undefined>' })
  const base = settings.process ? demandProcess(method, settings.process) : ambient()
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
  const env = settings.env ?? settings.process?.env ?? { ...ambient().env, FORCE_COLOR: undefined }
  const process = { argv: base.argv, env, stdout: out.stream, stderr: err.stream, cwd: base.cwd?.bind(base) }
  const program = settings as ProgramSettings
  const exitCode = await execute(rootOf(method, commands, program, process), argv, program, process)
  return { exitCode, stdout: out.text(), stderr: err.text() }
}

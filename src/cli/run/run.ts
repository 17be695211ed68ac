import type { NoNames } from '../../jstc/internal.js'
import type { OptionSet } from '../builders/option-set.js'
import { assertArgument, naming, type Rules } from '../errors/misuse.js'
import type { Command } from '../fluent/command.js'
import { Host } from '../host/host.js'
import { type Environment, environmentOf, isReal, type ProcessLike } from '../host/process.js'
import { programRoot } from '../program/root.js'
import { assertProgramSettings, processOf, RUN_RULES, type RunSettings } from '../program/settings.js'
import { execute } from './runner.js'

/**
 * Runs a program: one command as its root, or several as its subcommands. Resolves to the exit code and sets
 * `process.exitCode` on failure. It rejects only for a bad definition.
 */
export async function run<Globals extends OptionSet = NoNames>(
  commands: Command | readonly Command[],
  settings: RunSettings<Globals> = {},
): Promise<number> {
  return naming('run', () => {
    assertProgramSettings('settings', settings, RUN_RULES)
    const program = settings as RunSettings
    const { process, argv } = processOf(program)
    return execute(programRoot(commands, program, { argv }), argv.slice(2), program, new Host(process))
  })
}

/** What a captured run did. */
export type Captured = {
  exitCode: number
  stdout: string
  stderr: string
}

/** What `runCaptured` gives a program in place of the process's own. */
interface CapturedSettings {
  /** The environment variables. */
  env?: Environment
  /** What the context's `stdin` holds. Default: nothing. */
  stdin?: string | Uint8Array
  /** The folder from which config files are looked for. */
  cwd?: string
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
  const { base, root } = naming('runCaptured', () => {
    assertArgument('argv', argv, 'string[]')
    assertProgramSettings('settings', settings, { ...RUN_RULES, ...CAPTURED_RULES })
    const { process, argv: line } = processOf(program)
    return { base: process, root: programRoot(commands, program, { argv: line }) }
  })
  const { Readable, Writable } = await import('node:stream')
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
  const standIn = isReal(base) ? undefined : base
  const { stdin, cwd } = settings
  const process: ProcessLike = {
    argv: base.argv,
    // A test runner's FORCE_COLOR is meant for its own output.
    env: settings.env ?? standIn?.env ?? { ...environmentOf(), FORCE_COLOR: undefined },
    stdin: (stdin === undefined && standIn?.stdin) || Readable.from([Buffer.from(stdin ?? '')], { objectMode: false }),
    stdout: out.stream,
    stderr: err.stream,
    platform: base.platform,
    cwd: cwd === undefined ? base.cwd?.bind(base) : () => cwd,
    on: standIn?.on?.bind(standIn),
    off: standIn?.off?.bind(standIn),
  }
  const exitCode = await execute(root, argv, program, new Host(process, true))
  return { exitCode, stdout: out.text(), stderr: err.text() }
}

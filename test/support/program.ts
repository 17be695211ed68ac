import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { exec, folderWith, plainEnv } from './consumer.js'

// Programs in real processes, each under a cap on time and memory.

const HEAP_CAP = '--max-old-space-size=128'
const SECONDS = 90

/**
 * The source of a program whose handler is `body`, through `run` or the `CLI` class. `code` is what the run resolves to.
 * `note(text)` adds a line to the file `notes`, and `await until(file)` waits for a file to appear.
 */
export function program(body, { way = 'run', settings = '', define = '', after = '', isAsync = true } = {}) {
  const handler = `${isAsync ? 'async ' : ''}(input, context) => { ${body} }`
  const start =
    way === 'run'
      ? `const code = await run(new Command('app')${define}.action(${handler}), { ${settings} })`
      : `const cli = new CLI(process, { name: 'app', defaultCommand: 'go', ${settings} })
         cli.command('go')${define}.on('command', ${handler})
         const code = await cli.run()`
  return `import { once } from 'node:events'
    import { existsSync, writeFileSync, writeSync } from 'node:fs'
    import { Readable } from 'node:stream'
    import { pipeline } from 'node:stream/promises'
    import { setTimeout as sleep } from 'node:timers/promises'
    import { ask, CLI, CliError, Command, confirm, run, string } from '@x/lib/cli'
    const note = (text) => writeFileSync('notes', text + '\\n', { flag: 'a' })
    const until = async (file) => { while (!existsSync(file)) await sleep(10) }
    ${start}
    ${after}`
}

/**
 * What a line of bash may use to wait for the program, however busy the machine is. `noted` waits for its first note.
 * `stalled` waits until it has written to the pipe, and then until it has stopped running, as it does when that is full.
 * `leave` closes the pipe, and tells the program by the file `left`.
 */
const WAITS = `noted() { until [ -e notes ]; do sleep 0.02; done; }
  stalled() {
    until read -t 0; do sleep 0.02; done
    for (( asleep = 0; asleep < 5; )); do
      state=$(cut -d ' ' -f 3 "/proc/$(<pid)/stat" 2>/dev/null || ps -o stat= -p "$(<pid)" 2>/dev/null)
      if [[ $state == R* ]]; then asleep=0; else asleep=$((asleep + 1)); fi
      sleep 0.02
    done
  }
  leave() { exec <&-; touch left; }`

/** Runs a line of bash, in which `app` is the program. */
export function shell(source, line, env) {
  const node = `sh -c 'echo $$ >pid; exec "$@"' sh "${process.execPath}" ${HEAP_CAP}`
  const app = `app() { timeout -s KILL ${SECONDS} ${node} main.js "$@"; }`
  return exec('bash', ['--norc', '-c', `set -o pipefail; ${app}; ${WAITS}; ${line}`], {
    cwd: folderWith({ 'main.js': source }),
    env,
  })
}

/** Sends the next of `signals` each time the program prints. Gives its code or fatal signal, and all that it printed. */
export async function signalled(source, ...signals) {
  const child = spawn(process.execPath, [HEAP_CAP, 'main.js'], {
    cwd: folderWith({ 'main.js': source }),
    env: plainEnv,
    timeout: SECONDS * 1000,
    killSignal: 'SIGKILL',
  })
  let output = ''
  for (const stream of [child.stdout, child.stderr]) {
    stream.on('data', (chunk) => {
      output += chunk
      if (signals.length > 0) child.kill(signals.shift())
    })
  }
  const [code, signal] = await once(child, 'close')
  return [code ?? signal, output]
}

// Installs what is missing, builds, and runs the example tool: a short tour, or with the arguments given.
import { execSync, spawnSync } from 'node:child_process'
import { existsSync } from 'node:fs'

// Installing builds too, through the `prepare` script.
execSync(existsSync('node_modules/tsup') ? 'npm run --silent build' : 'npm ci --include=dev', { stdio: 'inherit' })

const cwd = 'examples/loglens'
const loglens = (args) => spawnSync(process.execPath, ['main.js', ...args], { cwd, stdio: 'inherit' }).status

const tour = [
  ['--help', 0],
  ['top --help', 0],
  ['top requests.jsonl --limit 3', 0],
  ['top requests.jsonl --limit 3 --json --quiet', 0],
  ['check requests.jsonl', 1],
  ['top --by staus --limit 0 --jsno', 2],
]

if (process.argv.length > 2) process.exitCode = loglens(process.argv.slice(2))
else {
  for (const [line, expected] of tour) {
    console.log(`\n$ loglens ${line}`)
    if (loglens(line.split(' ')) !== expected) process.exitCode = 1
  }
  console.log(`\nThe source is in ${cwd}. Try your own arguments: npm run demo -- top requests.jsonl --by status`)
}

import { existsSync, readFileSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, vi } from 'vitest'
import { exec, folderWith, itWith } from '../../../support/consumer.js'
import { PATIENCE_MS } from '../../../support/terminal.js'

const AWKWARD = [
  '1 two words',
  "2 it's",
  '3 say "hi"',
  '4:a:b',
  '5$(touch pwned)',
  '6`touch pwned`;*',
  '7back\\slash!x',
  '8é=日',
  '9’;touch pwned;’ @a,{b}|%PATH%',
]

// A run writes down its arguments, which shows what the shell made of the completed line.
const PROGRAM = `#!${process.execPath}
import { renameSync, writeFileSync } from 'node:fs'
import { Command, run } from '@x/lib/cli'
const app = new Command('my-app')
app.addSubcommand('hidden').setHidden()
app.addSubcommand('remote').setAliases('origin').setDescription('Manage: $(touch pwned) remotes').addSubcommand('add')
  .addOption('-f, --format <f>', 'Format', { type: "'json'|'yaml'" })
  .addOption('-v')
  .addOption('--fortify', '', { hidden: true })
  .addOption('-n, --name <n>', 'Name', { complete: async () => ${JSON.stringify(AWKWARD)} })
  .addOption('-i, --in <file>', 'Input', { complete: 'file' })
  .addOption('-d, --dir <dir>', 'Folder', { complete: 'directory' })
  .addOption('--set <pair>', '', { complete: () => ['key=', 'a,b', { value: 'lib/', description: 'a: b' }, { value: 'm:n', description: 'or/' }] })
  .addArgument('[file]')
  .action(() => writeFileSync('handled', ''))
app.addSubcommand('wrap').addOption('-C <dir>', '', { local: true, choices: ['here'] }).setDefaultCommand('exec').addSubcommand('exec')
  .addOption('--size <w> <h>', '', { type: "['small', 'tall']" })
  .addOption('--color[=when]', '', { choices: ['auto'] })
  .addOption('-e, --env <pair>', '', { repeat: true, type: "Record<string, 'on'>" })
  .addArgument('[command...]', '', { passThrough: true })
if (process.argv.at(-1) === 'END') {
  writeFileSync('argv.part', JSON.stringify(process.argv.slice(2, -1)))
  renameSync('argv.part', 'argv.json')
} else await run(app, { completion: true })
`

const SHELLS = {
  bash: ['bash --norc --noprofile', 'source <(my-app completion bash)'],
  zsh: ['zsh -f', 'autoload -U compinit; compinit -u -D; source <(my-app completion zsh)'],
  'zsh from fpath': [
    'zsh -f',
    'my-app completion zsh > bin/_my-app; fpath=($PWD/bin $fpath); autoload -U compinit; compinit -u -D',
  ],
  fish: ['fish --no-config', 'set fish_autosuggestion_enabled 0; my-app completion fish | source'],
  powershell: [
    'pwsh -NoLogo -NoProfile',
    'Set-PSReadLineOption -PredictionSource None; my-app completion powershell | Out-String | Invoke-Expression',
  ],
}

const CASES = [
  ['rem\t', ['remote']],
  ['ori\tad\t', ['origin', 'add']],
  ['hid\t', ['hid']],
  ['wrap -C \t--si\t\t\t', ['wrap', '-C', 'here', '--size', 'small', 'tall']],
  ['wrap --color=a\t--env K=o\t--env=L=\t', ['wrap', '--color=auto', '--env', 'K=on', '--env=L=on']],
  ['wrap exec -eK=o\t', ['wrap', 'exec', '-eK=on']],
  ['wrap ex\tcat some\t', ['wrap', 'exec', 'cat', 'some file.txt']],
  ['remote add --for\tj\t', ['remote', 'add', '--format', 'json']],
  ...[
    ['--format=y\t', '--format=yaml'],
    ['-fy\t', '-fyaml'],
    ['-vfj\t', '-vfjson'],
    ['-vf=j\t', '-vf=json'],
    ['-n1\t', `-n${AWKWARD[0]}`],
    ['-n4:a\t', `-n${AWKWARD[3]}`],
    ['-n8é=\t', `-n${AWKWARD[7]}`],
    ['-isome\t', '-isome file.txt'],
    ['-isou\ti\t', '-isource/inner'],
    ['-dso\t', '-dsource/'],
    ['--in some\t', '--in', 'some file.txt'],
    ['--in=some\t', '--in=some file.txt'],
    ['--dir so\t', '--dir', expect.stringMatching(/^source\/?$/)],
    ['--format some\t', '--format', 'some'],
    ['some\t', 'some file.txt'],
    ['--set a,\t', '--set', 'a,b'],
    ['--set k\tv', '--set', 'key=v'],
    ['--set=l\tv', '--set=lib/v'],
    ['--set m\tv', '--set', 'm:n', 'v'],
    ['> out --format j\t', '--format', 'json'],
    ...AWKWARD.map((name) => [`--name ${name[0]}\t`, '--name', name]),
    ['--name 4:a\t', '--name', AWKWARD[3]],
    ['--name=1\\ t\t', `--name=${AWKWARD[0]}`],
    ['--name "1 t\t', '--name', AWKWARD[0]],
    ['--name "5\t', '--name', AWKWARD[4]],
    ["--name '2\t", '--name', AWKWARD[1]],
  ].map(([typed, ...words]) => [`remote add ${typed}`, ['remote', 'add', ...words]]),
]

describe.each(Object.entries(SHELLS))('%s', (shell, [start, setUp]) => {
  itWith(start.split(' ')[0], 'tmux')('completes on Tab', async () => {
    const cwd = folderWith({ 'bin/my-app': PROGRAM, 'some file.txt': '', 'source/inner': '' })
    const env = {
      PATH: `${join(cwd, 'bin')}:${process.env.PATH}`,
      HOME: join(cwd, 'bin'),
      SHELL: '/bin/sh',
      POWERSHELL_TELEMETRY_OPTOUT: '1',
      POWERSHELL_UPDATECHECK: 'Off',
    }
    const tmux = (...args) => exec('tmux', ['-u', '-S', 'bin/sock', '-f', '/dev/null', ...args], { cwd, env }).stdout
    const eventually = (check) => vi.waitFor(check, { timeout: PATIENCE_MS, interval: 25 })
    const isPowershell = shell === 'powershell'
    const record = join(cwd, 'argv.json')

    async function enter(line) {
      if (isPowershell) await eventually(() => expect(tmux('capture-pane', '-p').trimEnd()).toMatch(/^PS \S+>$(?!\n)/m))
      tmux('send-keys', '-l', `${line} END\r`)
      await eventually(() => expect(existsSync(record), tmux('capture-pane', '-p')).toBe(true))
      const argv = JSON.parse(readFileSync(record, 'utf8'))
      rmSync(record)
      return argv
    }

    // To PowerShell, an Enter that is typed ahead and turned into a line feed is Ctrl-Enter.
    tmux('new', '-d', '-x', '150', '-y', '50', isPowershell ? `stty -icrnl; ${start}` : start)
    try {
      await enter(`${setUp}; my-app`)
      for (const [typed, expected] of CASES) {
        expect(await enter(`my-app ${isPowershell ? typed.replace('\\ ', '` ') : typed}`), typed).toEqual(expected)
      }
      expect(await enter(`${isPowershell ? '$a = &' : 'A=1'} my-app rem\t`)).toEqual(['remote'])
      for (const operator of ['> ', '2> ', '>', '>> ', ...(isPowershell ? [] : ['< '])]) {
        expect(await enter(`my-app ${operator}some\t`), operator).toEqual([])
        expect(existsSync(join(cwd, 'some')), operator).toBe(false)
      }
      // PowerShell describes the candidate that is selected in its menu.
      if (isPowershell) await enter('Set-PSReadLineKeyHandler Tab MenuComplete; my-app')
      tmux('send-keys', '-l', `clear; my-app ${isPowershell ? '\t' : '\t\t'}`)
      await eventually(() =>
        expect(tmux('capture-pane', '-p')).toMatch(
          shell === 'bash' ? /help +remote +wrap *\n/ : /Manage: \$\(touch pwned\) remotes/,
        ),
      )
      expect(['pwned', 'handled'].filter((name) => existsSync(join(cwd, name)))).toEqual([])
    } finally {
      tmux('kill-server')
    }
  })
})

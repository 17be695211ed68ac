import { join } from 'node:path'
import { expect } from 'vitest'
import { exec, folderWith, itWith } from '../../../support/consumer.js'

// What only PowerShell does. The cases that all shells share are typed into a terminal in `shells.e2e.test.ts`.

const NAME = "it's-an-app"

const PROGRAM = `#!${process.execPath}
import { Command, run } from '@x/lib/cli'
await run(new Command(${JSON.stringify(NAME)})
  .addOption('-o, --out <v>', 'Where: 100% é', { choices: ['a.txt', '2030-01-31T12:00:00Z', 'x,y', 'x,z z', '$HOME'] })
  .addOption('--count <n>', '', { type: 'integer' })
  .addOption('--in <file>', '', { complete: 'file' }), { completion: true })
`

// `|` marks the cursor. Each candidate is its text and its description.
const CASES = {
  '--o|': [['--out ', 'Where: 100% é']],
  '--o| --count 1': [['--out ', 'Where: 100% é']],
  '-o=a|': [["'-o=a.txt' ", 'a.txt']],
  '--out 2|': [['2030-01-31T12:00:00Z ', '2030-01-31T12:00:00Z']],
  '--out x,|': [['y ', 'x,y']],
  "--out '$|": [["'$HOME' ", '$HOME']],
  '--count |': [],
  '--count $(New-Item pwned) --o|': [['--out ', 'Where: 100% é']],
  '--in ~/in-|': [[expect.stringMatching(/in-home$/), expect.any(String)]],
}

itWith('pwsh')('quotes and describes candidates, and runs nothing of the line', () => {
  const script = `
    Set-StrictMode -Version Latest
    $ErrorActionPreference = 'Stop'
    & $env:NAME completion powershell | Out-String | Invoke-Expression
    $global:LASTEXITCODE = 7
    foreach ($case in ConvertFrom-Json $env:CASES) {
      $line = "Get-Date; & \`"$env:NAME\`" $case"
      $found = try { (TabExpansion2 $line.Replace('|', '') $line.IndexOf('|')).CompletionMatches } catch { @() }
      ConvertTo-Json -Compress @($found | Where-Object { $_ } | ForEach-Object { , @($_.CompletionText, $_.ToolTip) })
    }
    ConvertTo-Json -Compress @($LASTEXITCODE, (Test-Path pwned))`
  const cwd = folderWith({ [`bin/${NAME}`]: PROGRAM, 'bin/in-home': '', 'test.ps1': script })
  const env = {
    NAME,
    CASES: JSON.stringify(Object.keys(CASES)),
    PATH: `${join(cwd, 'bin')}:${process.env.PATH}`,
    HOME: join(cwd, 'bin'),
    POWERSHELL_TELEMETRY_OPTOUT: '1',
  }
  const { stdout, stderr } = exec('pwsh', ['-NoProfile', '-File', 'test.ps1'], { cwd, env })
  expect(stderr).toBe('')
  expect(
    stdout
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line)),
  ).toEqual([...Object.values(CASES), [7, false]])
})

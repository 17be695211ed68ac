import { Buffer } from 'node:buffer'
import { sep } from 'node:path'
import type { Offer } from './values.js'

// PowerShell splits the line itself, since its quoting is not that of POSIX. On Windows, arguments may pass through cmd.exe
// and output through a legacy code page, so the request is Base64 and each field of the answer is percent-encoded.

/** PowerShell takes typographic quotes for plain ones. */
function quoted(text: string): string {
  return `'${text.replace(/['\u2018-\u201b]/g, '$&$&')}'`
}

/** Whether a word needs no quotes. One with a single dash is read as a parameter's name, and split at a dot or a colon. */
function isPlain(text: string): boolean {
  return /^[\p{L}\p{N}_=+./\\:-]*$/u.test(text) && !/^-(?!-).*[.:]/.test(text)
}

export function powershellScript(name: string, request: string): string {
  return `# PowerShell completion. Load it with: PROGRAM completion powershell | Out-String | Invoke-Expression
Register-ArgumentCompleter -Native -CommandName ${quoted(name)} -ScriptBlock {
    param($wordToComplete, $commandAst, $cursorPosition)
    $length = $cursorPosition - $commandAst.Extent.StartOffset
    $line = $commandAst.Extent.Text.PadRight($length).Substring(0, $length)
    $parsed = [System.Management.Automation.Language.Parser]::ParseInput($line, [ref]$null, [ref]$null)
    $elements = $parsed.Find({ $args[0] -is [System.Management.Automation.Language.CommandAst] }, $false).CommandElements
    function Get-Word($node) {
        switch ($node.GetType().Name) {
            StringConstantExpressionAst { $node.Value }
            ExpandableStringExpressionAst { $node.Value }
            CommandParameterAst { if ($node.Argument) { "-$($node.ParameterName):$(Get-Word $node.Argument)" } else { $node.Extent.Text } }
            default { $node.Extent.Text }
        }
    }
    $words = @($elements | ForEach-Object { Get-Word $_ })
    # Of -a:b and a,b only the b is replaced.
    $last = $elements[-1]
    if ($last -is [System.Management.Automation.Language.CommandParameterAst] -and $last.Argument) { $last = $last.Argument }
    if ($last -is [System.Management.Automation.Language.ArrayLiteralAst]) { $last = $last.Elements[-1] }
    $replaced = if ($wordToComplete) { Get-Word $last } else { '' }
    if ($elements[-1].Extent.EndOffset -lt $length) { $words += ''; $replaced = '' }
    $encoded = [Convert]::ToBase64String([Text.Encoding]::UTF8.GetBytes(($words + $replaced) -join "\`0"))
    $exitCode = Get-Variable LASTEXITCODE -Scope Global -ValueOnly -ErrorAction Ignore
    $lines = @(try { @() | & $words[0] ${request} powershell $encoded 2>$null } catch {})
    $global:LASTEXITCODE = $exitCode
    foreach ($candidate in $lines | Select-Object -Skip 1) {
        $text, $label, $kind, $description = $candidate.Split("\`t") | ForEach-Object { [Uri]::UnescapeDataString($_) }
        [System.Management.Automation.CompletionResult]::new($text, $label, $kind, $description)
    }
    # Given nothing at all, PowerShell offers files. An empty candidate makes it give up.
    if ($lines.Count -eq 1 -and $lines[0].StartsWith('none')) { '' }
}
`
}

/** What the script sends: the words up to the cursor, and the end of the last one that PowerShell will replace. */
export function readPowershellRequest(encoded: string): { words: string[]; word: string; replaced: string } {
  const [replaced = '', word = '', ...earlier] = Buffer.from(encoded, 'base64').toString().split('\0').reverse()
  return { words: earlier.reverse(), word, replaced }
}

/** The lines of the answer. Each offer follows `prefix`, and `kept` is the start of the word that PowerShell leaves alone. */
export function powershellLines(offers: readonly Offer[], prefix: string, kept: string): string[] {
  const insertionOf = ({ value }: Offer): string => (prefix + value).slice(kept.length)
  // A list such as `a,'b c'` reaches the program with its quotes, and split at its spaces.
  const usable = kept.endsWith(',') ? offers.filter((offer) => insertionOf(offer).split(',').every(isPlain)) : offers
  return usable.map((offer) => {
    const { value, description } = offer
    const text = insertionOf(offer)
    const isFolder = text.endsWith(sep)
    // PowerShell adds no space after a candidate, so one that is alone and complete brings its own.
    const space = usable.length === 1 && !isFolder && !/[=/]$/.test(text) ? ' ' : ''
    const typed = kept.endsWith(',') || isPlain(text) ? text : quoted(text)
    const fields = [
      typed + space || ' ',
      value,
      isFolder ? 'ProviderContainer' : 'ParameterValue',
      description || value,
    ]
    return fields.map((field) => encodeURIComponent(field.toWellFormed())).join('\t')
  })
}

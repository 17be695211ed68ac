import { powershellScript } from './powershell.js'

// Each script sends the line up to the cursor to the program, and reads back a header line and one candidate a line.
// The header is `file`, `directory` or `none`, then a tab and the prefix that candidates follow. No script evaluates
// anything that it reads or sends.

const posixQuote = (text: string): string => `'${text.replaceAll("'", "'\\''")}'`
const fishQuote = (text: string): string => `'${text.replace(/['\\]/g, '\\$&')}'`

const bash = (
  name: string,
  fn: string,
  request: string,
): string => `# bash completion. Load it with: source <(PROGRAM completion bash)
${fn}() {
  local program=\${1/#\\~/$HOME} header candidate
  COMPREPLY=()
  {
    IFS= read -r header
    while IFS= read -r candidate; do COMPREPLY+=("$candidate"); done
  } < <("$program" ${request} bash "\${COMP_LINE:0:COMP_POINT}" "$2" 2>/dev/null </dev/null)
  case $header in
    file*) compopt -o default 2>/dev/null ;;
    directory*) compopt -o dirnames 2>/dev/null ;;
  esac
  if [[ \${#COMPREPLY[@]} == 1 && ( -z $COMPREPLY || $COMPREPLY == *[=/] ) ]]; then compopt -o nospace 2>/dev/null; fi
  return 0
}
complete -F ${fn} -- ${posixQuote(name)}
`

const zsh = (name: string, fn: string, request: string): string => `#compdef ${/^[\w.+-]+$/.test(name) ? name : fn}
# zsh completion. Load it after compinit with: source <(PROGRAM completion zsh)
${fn}() {
  local program=\${\${(Q)words[1]}/#\\~/$HOME} prefix
  local -a lines candidates unfinished
  lines=("\${(@f)$("$program" ${request} zsh "\${(j: :)words[1,CURRENT]}" 2>/dev/null </dev/null)}")
  prefix=\${lines[1]#*$'\\t'}
  candidates=("\${(@)lines[2,-1]}")
  unfinished=(\${(M)candidates:#(\\\\?|[^\\\\:])#[=/](|:*)})
  candidates=(\${candidates:|unfinished})
  [[ -n $prefix ]] && compset -P \${#\${prefix//[^=]}} '*='
  local result=1
  (( $#lines > 1 )) && _describe -t values value candidates -- unfinished -S '' && result=0
  case $lines[1] in
    file*) _files && result=0 ;;
    directory*) _files -/ && result=0 ;;
  esac
  return result
}
compdef ${fn} ${posixQuote(name)}
# From fpath, this file is run by the first Tab, which it has to answer too.
if (( $+compstate )); then ${fn} "$@"; fi
`

const fish = (
  name: string,
  fn: string,
  request: string,
): string => `# fish completion. Load it with: PROGRAM completion fish | source
function ${fn}
    set -l program (string replace -r '^~' $HOME -- (commandline -opc | string match -rv '^[A-Za-z_]\\w*=')[1])
    type -q -- $program; or return
    set -l lines ($program ${request} fish (commandline -cp | string collect) 2>/dev/null </dev/null)
    set -q lines[1]; or return
    set -l header (string split -m 1 \\t -- $lines[1])
    set -l word (string sub -s (math (string length -- "$header[2]") + 1) -- (commandline -ct))
    set -e lines[1]
    switch $header[1]
        case file
            set -a lines (complete -C"__no_such_command $word")
        case directory
            set -a lines (complete -C"__no_such_command $word" | string match -e -r '/$')
    end
    for line in $lines
        printf '%s%s\\n' "$header[2]" $line
    end
end
complete -c ${fishQuote(name)} -e
complete -c ${fishQuote(name)} -f -a '(${fn})'
`

/** The script that makes a shell ask the program `name` for candidates, with `request` as the first argument. */
export function scriptFor(shell: string, name: string, request: string): string {
  const fn = `_${name.replace(/[^A-Za-z\d]/g, (character) => `_${character.charCodeAt(0).toString(16)}`)}_completion`
  const unixScript = shell === 'bash' ? bash : shell === 'zsh' ? zsh : fish
  const script = shell === 'powershell' ? powershellScript(name, request) : unixScript(name, fn, request)
  return /^[\w.+-]+$/.test(name) ? script.replace('PROGRAM', name) : script
}

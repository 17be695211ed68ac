import { type CommandModel, type Path, treeOf } from '../../model/command.js'
import { isOptionToken, type Scanner } from './scanner.js'

// Keeps a secret out of the echo of a word that was not understood. The secret options of a loaded command are known
// by name. An unknown option may be a secret one under a wrong name, or of a command that is not loaded.

export function hasUnloadedCommand(model: CommandModel): boolean {
  return [...treeOf(model)].some(({ load }) => load)
}

/** The name in a word such as `--key=value` or `-kvalue`, if the value is long enough to be a secret. */
const NAME_BEFORE_VALUE = /^(?:--[^ :=]+[ :=]|-[^-][ :=]?)(?=.{4})/su

/** A word as it may be shown: without what follows the name of a secret option, of any command of the program. */
export function shownWord(path: Path, word: string): string {
  const bindings = [...treeOf(path[0]), ...path].flatMap(({ bySpelling }) => [...bySpelling])
  const lower = word.toLowerCase()
  let end = (hasUnloadedCommand(path[0]) && NAME_BEFORE_VALUE.exec(word)?.[0].length) || word.length
  for (const [spelling] of bindings.filter(([, { declared }]) => declared.secret)) {
    // A long name counts with one dash too.
    const name = spelling[1] === '-' ? spelling.slice(1).toLowerCase() : spelling
    const at = name === spelling ? ` ${word}`.indexOf(` ${name}`) : lower.indexOf(name)
    if (at >= 0) end = Math.min(end, at + name.length + Number(/^[ :=]/.test(word.slice(at + name.length))))
  }
  return end < word.length ? `${word.slice(0, end)}***` : word
}

/** Marks what follows an unknown option as unquotable, up to the next option that is spelled like one. */
export function markPossibleValues(scanner: Scanner, from: number): void {
  for (let at = from; ; at++) {
    const token = scanner.tokens[at]
    if (token === undefined || /^(?:--[a-z][a-z\d.-]*|-\w)(?:=|$)/.test(token)) return
    scanner.unquotable ??= new Set()
    scanner.unquotable.add(token)
    if (token !== '--' && isOptionToken(scanner, token)) return
  }
}

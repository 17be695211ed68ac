import { type Path, treeOf } from '../../model/command.js'

// Keeps a secret out of the echo of a word that was not understood.

/** A word as it may be shown: without what follows the name of a secret option, of any command of the program. */
export function shownWord(path: Path, word: string): string {
  const bindings = [...treeOf(path[0]), ...path].flatMap(({ bySpelling }) => [...bySpelling])
  const lower = word.toLowerCase()
  let end = word.length
  for (const [spelling] of bindings.filter(([, { declared }]) => declared.secret)) {
    // A long name counts with one dash too.
    const name = spelling[1] === '-' ? spelling.slice(1).toLowerCase() : spelling
    const at = name === spelling ? ` ${word}`.indexOf(` ${name}`) : lower.indexOf(name)
    if (at >= 0) end = Math.min(end, at + name.length + Number(/^[ :=]/.test(word.slice(at + name.length))))
  }
  return end < word.length ? `${word.slice(0, end)}***` : word
}

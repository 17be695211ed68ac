import { chosenOf } from '../../model/command.js'
import type { Argument } from '../../model/params/param.js'
import { ambiguousSwitch } from '../issues.js'
import { roomForWords } from '../scan/scan.js'
import type { DigitSwitch, Scan } from '../scan/scanner.js'
import { resolveArguments, startResolution } from './resolve.js'
import type { Sources } from './sources.js'

// A builder's flag takes a following `0` or `1`, so `stop --dry-run 0 5` is no dry run. Where the digit could have been
// meant as an argument, the user is told.

/** An argument without the program's own code, which must not run for a mere trial. */
function withoutCode(argument: Argument): Argument {
  const { parse, schema, type } = argument
  return parse || schema
    ? { ...argument, parse: undefined, schema: undefined, type: parse ? undefined : type }
    : argument
}

/** Whether the arguments would be valid with the digit among their words. */
function fitsAsArgument(scan: Scan, { word, depth, index }: DigitSwitch, sources: Sources): boolean {
  const command = chosenOf(scan.path)
  // Before the name of a subcommand, it would have been an unknown command.
  if (depth < scan.namedDepth) return false
  const words = [...scan.words.slice(0, index), word, ...scan.words.slice(index)]
  if (words.length > roomForWords(command)) {
    return command.arguments.some(({ passThrough }) => passThrough && passThrough !== '--')
  }
  const path = [...scan.path.slice(0, -1), { ...command, arguments: command.arguments.map(withoutCode) }]
  const trial = startResolution({ ...scan, path, words, issues: [] })
  resolveArguments(trial, sources)
  const isMissing = trial.slots.some(
    ({ source, param }) => !source && param.required && !param.passThrough && !param.prompt,
  )
  return trial.issues.length === 0 && !isMissing
}

/** The warnings for the digits that flags took, once the line's own issues are known. */
export function warnOfSwitches(scan: Scan, sources: Sources): string[] {
  // One more word can mend only what is wrong with the arguments.
  if (!scan.digitSwitches || scan.issues.some(({ argument }) => argument === undefined)) return []
  return [...scan.digitSwitches.values()]
    .filter((each) => fitsAsArgument(scan, each, sources))
    .map(({ spelling, word }) => ambiguousSwitch(spelling, word))
}

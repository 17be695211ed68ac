import type { Profile } from '../../../jstc/for-cli/internal.js'
import type { builtInDescription, builtInSpellings, helpCommandOf } from '../../model/built-ins.js'
import { chosenOf, type Path } from '../../model/command.js'
import { isOption, type Param, setAtPath } from '../../model/params/param.js'
import type { TypedSoFar } from '../../model/params/settings.js'
import type { findBinding } from '../../model/scope.js'
import type { resolve } from '../../parse/resolve/resolve.js'
import type { passingArgument, Scan } from '../../parse/scan/scan.js'

/** The parser's part in completion. It is passed in, so that this folder's built file imports nothing. */
export interface LineReader {
  scan(words: string[]): Promise<Scan>
  resolve: typeof resolve
  findBinding: typeof findBinding
  passingArgument: typeof passingArgument
  builtInSpellings: typeof builtInSpellings
  builtInDescription: typeof builtInDescription
  helpCommandOf: typeof helpCommandOf
  /** What the `type` of an option or argument on `path` takes, if it has one. */
  profileAt(path: Path, param: Param): Profile | undefined
}

/** The values that the line itself gives, converted. Invalid ones are left out, and so are variables and defaults. */
export async function typedSoFar(scanned: Scan, reader: LineReader): Promise<TypedSoFar> {
  const { slots, pending } = reader.resolve(scanned, { env: {} })
  for (const { done } of pending) await done
  const command = chosenOf(scanned.path).facade as TypedSoFar['command']
  const typed: TypedSoFar = { arguments: [], options: {}, command }
  for (const { param, source, hasFailed, value } of slots) {
    const known = source && !hasFailed ? value : undefined
    if (!isOption(param)) typed.arguments.push(known)
    else if (known !== undefined) setAtPath(typed.options, param.leaf?.path ?? [param.key], known)
  }
  while (typed.arguments.length > 0 && typed.arguments.at(-1) === undefined) typed.arguments.pop()
  return typed
}

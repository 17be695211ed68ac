import type { Path } from './command.js'
import { isOption, kebabCase, type Param } from './params/param.js'
import { findDeclared } from './scope.js'

/** How aligned help writes a spelling of `param`: `--dry-run` for the builder keyed `dryRun`, unless another option has that. */
export function alignedSpelling(path: Path, param: Param, spelling: string): string {
  const kebab = kebabCase(spelling)
  return spelling === `--${param.key}` && findDeclared(path, kebab)?.declared === param ? kebab : spelling
}

/** A stand-in for `param` whose label is the one that aligned help shows. */
export function withAlignedLabel(path: Path, param: Param): Param {
  return isOption(param) && param.long ? { ...param, long: alignedSpelling(path, param, param.long) } : param
}

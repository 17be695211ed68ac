import type { Path } from './command.js'
import { valueUsage } from './params/descriptors.js'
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

/** The ` <dir>` of a builder with `placeholder('dir')`. It is empty where the value is only named after its kind or type. */
export function placeholderOf(param: Param): string {
  if (!isOption(param) || !param.declarative) return ''
  const derivedNames = ['string', 'number', 'value', 'pair', 'json', `${param.type}`]
  return derivedNames.includes(param.valueName ?? 'value') ? '' : valueUsage(param)
}

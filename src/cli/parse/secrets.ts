import { createMasker } from '../../common/mask.js'
import { textsIn } from '../../common/texts-in.js'
import type { Environment } from '../host/process.js'
import { chosenOf, type Path, treeOf } from '../model/command.js'
import { variablesOf } from '../model/variables.js'
import type { Progress } from '../run/reporter.js'
import { maskOwnIssue, type UsageIssue } from './issues.js'
import type { Slot } from './resolve/slot.js'
import type { Scan } from './scan/scanner.js'

// Gathers the secrets of a run, for its masker.

/** A shorter line of a secret may be a mere bracket. */
const TELLING_LINE = 16

/** A path, and that of each command below its last. */
export function pathsFrom(path: Path): Path[] {
  return [path, ...chosenOf(path).commands.flatMap((child) => pathsFrom([...path, child]))]
}

/**
 * Lists what each source has for the secrets of the commands at the ends of `paths`, whether or not it won, and what
 * that has been converted to. `answers` are those to a handler's secret questions.
 */
export function secretsOf(
  paths: readonly Path[],
  env: Environment,
  { scanned, config, slots = [] }: Progress,
  answers?: unknown,
): string[] {
  const layers = config ? [config, ...config.layers] : []
  const given = paths.map((path) =>
    chosenOf(path)
      .params.filter(({ secret }) => secret)
      .map((param) => [
        scanned?.given.get(param),
        variablesOf(path, param, path.length - 1).map((variable) => env[variable]),
        layers.map(({ values }) => values.get(param)?.data),
        param.defaultValue,
        param.preset,
      ]),
  )
  const converted = slots.filter(({ param }) => param.secret).map(({ raws, value }) => [raws, value])
  const texts = textsIn([given, converted, answers])
  // A key of many lines is often printed with other breaks, or indented.
  const lines = texts.flatMap((text) => text.split(/[\r\n]+/).filter(({ length }) => length >= TELLING_LINE))
  // A database's driver quotes the password, and not the URL that it came in.
  const passwords = texts.flatMap((text) => /^[\w+]+:\/\/[^:/]*:(.{8,})@/.exec(text)?.[1] ?? [])
  return [...texts, ...lines, ...passwords].filter(Boolean)
}

/** The issues of a line that is parsed outside a run, with no secret in what they quote. */
export function maskedIssues(scanned: Scan, env: Environment, slots?: readonly Slot[]): UsageIssue[] {
  const { path, issues } = scanned
  // Most programs have no secret, and a failed parse should not pay for a masker then.
  if (![...treeOf(path[0]), ...path].some(({ params }) => params.some(({ secret }) => secret))) return issues
  const mask = createMasker(secretsOf([path, ...pathsFrom([path[0]])], env, { scanned, slots }), 'people')
  return issues.map((issue) => maskOwnIssue(issue, mask))
}

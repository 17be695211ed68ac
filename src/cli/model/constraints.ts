import { assertArgument, refuse, withErrorPrefix } from '../errors/misuse.js'
import { type CommandModel, type Constraint, type ConstraintKind, chosenOf, type Path } from './command.js'
import { labelOf, type Param } from './params/param.js'
import { namesOf, writableOptions } from './scope.js'
import { assertOpen } from './tree.js'

// Rules on which options and arguments are given together. Their names are looked up late, since members may be
// inherited or defined later.

/** For each kind, its opening words in help. */
const OPENING_WORDS: Record<ConstraintKind, string> = {
  exactlyOne: 'Give exactly one of',
  atMostOne: 'Give at most one of',
  atLeastOne: 'Give at least one of',
  allOrNone: 'Give all or none of',
}

export function addConstraint(model: CommandModel, kind: ConstraintKind, names: readonly string[]): void {
  assertArgument('kind', kind, "'exactlyOne'|'atMostOne'|'atLeastOne'|'allOrNone'")
  assertArgument('names', names, 'string[](2..)')
  if (new Set(names).size < names.length) refuse('names: one name is given twice.')
  assertOpen(model).constraints = [...model.constraints, [kind, [...names]]]
}

/** As `addConstraint`, for a list of `[kind, names]`. */
export function addConstraints(model: CommandModel, constraints: readonly Constraint[]): void {
  assertArgument('constraints', constraints, '[unknown, unknown][]')
  for (const [index, [kind, names]] of constraints.entries()) {
    withErrorPrefix(`constraints[${index}]`, () => addConstraint(model, kind, names))
  }
}

/** Labels as a sentence lists them: `--a, --b or --c`. */
export const listLabels = (labels: readonly string[], conjunction: 'and' | 'or'): string =>
  labels.length > 1 ? `${labels.slice(0, -1).join(', ')} ${conjunction} ${labels.at(-1)}` : labels.join('')

/** A constraint on these members, as a sentence. */
export const describeConstraint = (kind: ConstraintKind, members: readonly Param[]): string =>
  `${OPENING_WORDS[kind]} ${listLabels(members.map(labelOf), kind === 'allOrNone' ? 'and' : 'or')}.`

/** What a name means to a constraint, among all that can be written after the name of the last command of `path`. */
export function findMember(path: Path, name: string): Param | undefined {
  const params = [...writableOptions(path), ...chosenOf(path).arguments]
  return params.find((param) => param.key === name) ?? params.find((param) => namesOf(param).includes(name))
}

/** The constraints of the last command of `path`, and those above it whose members it inherits. */
export function inheritedConstraints(path: Path): Constraint[] {
  const isInheritedFrom = (depth: number, name: string): boolean => {
    const member = findMember(path, name)
    return member !== undefined && member === findMember(path.slice(0, depth + 1), name)
  }
  return path.flatMap(({ constraints }, depth) =>
    constraints.filter(([, names]) => depth === path.length - 1 || names.every((name) => isInheritedFrom(depth, name))),
  )
}

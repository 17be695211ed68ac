import { SYMBOL_PREFIX } from '../../../common/version.js'
import type { Issue } from '../../base/errors.js'
import { SafeWeakMap } from '../../base/intrinsics.js'

// Where an issue comes from. An issue is plain data, so this is kept beside it, and a copy has it only by `movedTo`.

export interface IssueOrigin {
  /** Who wrote the message: the checker, the program (in a definition, a rule or a hook), or another library's schema. */
  readonly author: 'checker' | 'program' | 'library'
  /** Whether the value passed its definition, and then failed a refinement or a rule. */
  readonly isRefinement: boolean
  /** Whether another library's message may list the literals that it allows. */
  readonly mayListChoices: boolean
}

const USUAL: IssueOrigin = { author: 'checker', isRefinement: false, mayListChoices: false }

const ORIGINS = Symbol.for(`${SYMBOL_PREFIX}origins`)
let origins: SafeWeakMap<Issue, IssueOrigin> | undefined

/** The origins that are not the usual one. Both module formats share them, unless the global object is frozen. */
function sharedOrigins(): SafeWeakMap<Issue, IssueOrigin> {
  if (origins) return origins
  origins = (globalThis as { [ORIGINS]?: typeof origins })[ORIGINS] ?? new SafeWeakMap()
  Reflect.defineProperty(globalThis, ORIGINS, { value: origins })
  return origins
}

/** Where an issue comes from. Ask this of the very object that a check or a parser gave. */
export function originOf(issue: Issue): IssueOrigin {
  return sharedOrigins().get(issue) ?? USUAL
}

/** Records something about the origin of an issue, and returns the issue. */
export function withOrigin(issue: Issue, facts: Partial<IssueOrigin>): Issue {
  sharedOrigins().set(issue, { ...originOf(issue), ...facts })
  return issue
}

/** A copy of an issue at another path, which has the same origin. */
export function movedTo(path: PropertyKey[], issue: Issue): Issue {
  const moved = { ...issue, path }
  const origin = originOf(issue)
  return origin === USUAL ? moved : withOrigin(moved, origin)
}

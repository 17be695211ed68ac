import {
  abandon,
  isThenable,
  type StandardConverter,
  type StandardIssue,
  type StandardResult,
  type StandardSchema,
  VENDOR,
} from '../../common/standard-schema.js'
import type { Issue } from '../base/errors.js'
import { map, SafeMap } from '../base/intrinsics.js'
import { type Protection, refusePromise } from '../base/protection.js'
import { leaf } from '../definition/builtins/keywords.js'
import type { Foreign, Leaf } from '../definition/tree/node.js'
import { findInside, isType } from './inside.js'
import { adoptIssues } from './issues/masking.js'
import { withOrigin } from './issues/origin.js'
import { defaultNodeOf, hasOwnDefault, madeOnce } from './link.js'

/** zod runs a schema again asynchronously when one of its functions throws, so a promise has two causes. */
const WHY_A_PROMISE = 'Either the schema is asynchronous, or one of its functions threw. '

/** Goes by the codes of zod and arktype, and the types of valibot. An issue with neither may say anything. */
function mayListChoices(issue: StandardIssue): boolean {
  const { code, type = code } = issue as { code?: unknown; type?: unknown }
  return (
    typeof type !== 'string' || /^(invalid_)?(values?|literal|enum|picklist|union|variant|unit)/.test(`${code ?? type}`)
  )
}

/** Whether a schema takes a value at once. What it throws means no. */
export function accepts(schema: StandardSchema, probe: unknown): boolean {
  try {
    const result = schema['~standard'].validate(probe)
    if (isThenable(result)) abandon(result)
    return !isThenable(result) && !result.issues
  } catch {
    return false
  }
}

/** The schemas that are being asked about an absent value. A name can lead back to its own parser. */
const asked = /* @__PURE__ */ new SafeMap<StandardSchema, true>()

/** A Standard Schema as a leaf. */
export function foreignLeaf({ schema, text }: Foreign, protection: Protection): Leaf {
  const standard = schema['~standard']
  const nested = findInside(schema)

  function validate(value: unknown): StandardResult {
    const result = standard.validate(value)
    return isThenable(result)
      ? refusePromise(result, text, protection, { causes: WHY_A_PROMISE }) || { issues: [] }
      : result
  }

  function unlessAsking(ask: () => boolean): boolean {
    if (asked.has(schema)) return false
    asked.set(schema, true)
    try {
      return ask()
    } finally {
      asked.delete(schema)
    }
  }

  // Both answers are kept with the plan, since `Type`s that each use another twice would double the work at each level.
  function nestsDefault(): boolean {
    try {
      const plan = nested?.link().plan
      return !!plan && madeOnce(plan, hasOwnDefault, () => hasOwnDefault(plan.root))
    } catch {
      // A later name may mend it.
      return false
    }
  }

  function acceptsUndefined(mayTry?: boolean): boolean {
    if (nested && !nested.parser) {
      const { plan } = nested.link()
      return madeOnce(plan, defaultNodeOf, () => !!defaultNodeOf(plan.root))
    }
    // Without a default, one that accepts anything says nothing about absence, and needs its key as `unknown` does.
    return !!mayTry && accepts(schema, undefined) && (nestsDefault() || !accepts(schema, Symbol()))
  }

  function issuesIn({ issues = [] }: StandardResult, value: unknown): Issue[] {
    // Those of another version of this package already have our form, and quote no value.
    const adopted = standard.vendor === VENDOR ? (issues as Issue[]) : adoptIssues(issues, value, text)
    return map(adopted, (issue, index) =>
      withOrigin(issue, { author: 'library', mayListChoices: mayListChoices(issues[index]) }),
    )
  }

  const test = isType(schema) ? schema.is : (value: unknown) => !validate(value).issues
  const json = (target: string) => (standard as { jsonSchema?: StandardConverter }).jsonSchema?.input({ target })
  return {
    ...leaf(text, undefined, test, json),
    foreign: {
      schema,
      validate,
      issuesIn,
      acceptsUndefined: (mayTry) => unlessAsking(() => acceptsUndefined(mayTry)),
      hasOwnDefault: () => unlessAsking(nestsDefault),
      nested,
    },
  }
}

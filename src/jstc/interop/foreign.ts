import { isThenable, type StandardConverter, type StandardIssue, VENDOR } from '../../common/standard-schema.js'
import type { Issue } from '../base/errors.js'
import type { Dictionary } from '../base/intrinsics.js'
import { kindOf } from '../builtins/brands.js'
import { leaf } from '../builtins/keywords.js'
import { issue } from '../explain/issues.js'
import type { Foreign, Leaf } from '../tree/node.js'

// Other libraries quote the value in their messages, and no issue of ours may. Their usual closing phrases are cut,
// and a message that still holds the value is replaced.
function adopt({ message, path = [] }: StandardIssue, root: unknown, expected: string): Issue {
  const keys = path.map((step) => (typeof step === 'object' ? step.key : step))
  const value = keys.reduce((holder, key) => (holder as Dictionary | undefined)?.[key], root)
  const adopted = issue('invalid_value', keys, expected, kindOf(value))
  const cut = message.replace(/(?::| but) received .*| \(was .*/is, '')
  const text = typeof value === 'string' || typeof value === 'number' || typeof value === 'bigint' ? `${value}` : ''
  return text.length > 2 && cut.includes(text) ? adopted : { ...adopted, message: cut }
}

/** A Standard Schema as a leaf. `onPromise` gives the verdict on a schema that turns out to be asynchronous. */
export function foreignLeaf({ schema, text }: Foreign, onPromise: (promise: PromiseLike<unknown>) => false): Leaf {
  const standard = schema['~standard']
  const issuesOf = (value: unknown): readonly StandardIssue[] | undefined => {
    const result = standard.validate(value)
    return isThenable(result) ? onPromise(result) || [] : result.issues
  }
  const json = (target: string) => (standard as { jsonSchema?: StandardConverter }).jsonSchema?.input({ target })
  return {
    ...leaf(text, undefined, (value) => !issuesOf(value), json),
    issues: (value) =>
      (issuesOf(value) ?? []).map((found) =>
        standard.vendor === VENDOR ? (found as Issue) : adopt(found, value, text),
      ),
  }
}

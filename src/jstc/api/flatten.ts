import { keysOfPath, type StandardIssue } from '../../common/standard-schema.js'
import { DefinitionError } from '../base/errors.js'
import { isArray } from '../base/intrinsics.js'
import { kindOf } from '../definition/builtins/brands.js'

/**
 * The messages of any Standard Schema's issues, for a form: those about the whole in `form`, and the others in `fields`
 * under their dotted path.
 *
 * @example
 * flattenIssues(issues) // { form: [], fields: { 'rows.0.qty': ['expected integer, got string'] } }
 */
export function flattenIssues(issues: readonly StandardIssue[]): { form: string[]; fields: Record<string, string[]> } {
  function refuse(expected: string, found: unknown): never {
    throw new DefinitionError(`flattenIssues: ${expected}, got ${kindOf(found)}.`)
  }
  if (!isArray(issues)) refuse('issues must be an array', issues)
  const form: string[] = []
  const fields = new Map<string, string[]>()
  for (const issue of issues) {
    if (typeof issue?.message !== 'string') refuse('each issue must have a message', issue)
    if (!isArray(issue.path ?? [])) refuse("an issue's path must be an array", issue.path)
    const keys = keysOfPath(issue.path ?? [])
    const name = keys.map(String).join('.')
    if (keys.length === 0) form.push(issue.message)
    else if (fields.has(name)) fields.get(name)?.push(issue.message)
    else fields.set(name, [issue.message])
  }
  // This defines its keys, so `__proto__` is one like any other.
  return { form, fields: Object.fromEntries(fields) }
}

import { isArray } from '../../base/intrinsics.js'
import { compose } from '../../definition/composed.js'
import type { Notes } from '../../definition/tree/effects.js'
import type { AbsenceIn, Built } from '../../inference/builders.js'
import type { Completing, Definition } from '../../inference/completion.js'
import { namedSchemaOf } from '../../json-schema/named.js'
import { A_STRING, AN_OBJECT, type Rule, refuserFor, validOptions, withDetails } from '../arguments.js'
import { A_DEFINITION, A_MESSAGE, assertArgument } from './arguments.js'
import { copyOf } from './data.js'
import { noteOf } from './note.js'

const A_BOOLEAN: Rule = { expected: 'a boolean', test: (value) => typeof value === 'boolean' }

const RULES: Record<keyof Notes, Rule> = {
  id: { expected: 'a string that is not empty', test: (value) => typeof value === 'string' && value !== '' },
  readOnly: A_BOOLEAN,
  writeOnly: A_BOOLEAN,
  description: A_STRING,
  title: A_STRING,
  examples: { expected: 'an array', test: isArray },
  deprecated: {
    expected: 'a boolean or a string',
    test: (value) => typeof value === 'boolean' || typeof value === 'string',
  },
  jsonSchema: AN_OBJECT,
  message: A_MESSAGE,
}

const refuse = /* @__PURE__ */ refuserFor('annotate')

/**
 * A definition with words for JSON Schema and a CLI's help, or with a message of its own. It accepts the same values.
 *
 * @example
 * annotate('string(1..80)', { description: 'Shown in lists', message: 'Enter a name.' })
 */
export function annotate<const D extends Definition>(
  definition: Completing<D>,
  notes: Notes,
): Built<'annotate', D, never, AbsenceIn<D>> {
  assertArgument('annotate', 'definition', definition, A_DEFINITION)
  const valid = validOptions(notes, RULES, refuse)
  const kept = { ...(valid.examples || valid.jsonSchema ? copyOf(valid) : valid), message: withDetails(valid.message) }
  return compose('annotate', definition, ({ read }) => ({ ...noteOf(read(definition), kept), namedSchemaOf }))
}

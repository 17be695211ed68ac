import { type JSONSchema, type StandardConverter, VENDOR } from '../../../../common/standard-schema.js'
import { type Issue, TypeCheckError } from '../../../base/errors.js'
import { IS_ASYNC } from '../../../definition/composed.js'
import type { Report } from '../../../definition/tree/effects.js'
import { findInside } from '../../../plan/inside.js'
import { withOrigin } from '../../../plan/issues/origin.js'
import { A_FUNCTION, type Rule } from '../../arguments.js'
import type { Parser } from '../../parser.js'
import type { Validation } from '../../type.js'
import { assertArgument } from '../arguments.js'
import { type Located, locatorIn } from './locate.js'
import { issueOf } from './refine.js'
import { predicateWarner, type ReportProblem, reporterInto } from './rules.js'

/** A parser with rules that wait for something. It is no definition. `parse` and `tryParse` work detached. */
export interface AsyncParser<Output = unknown, Input = unknown> {
  /** Resolves to the result, or rejects with a `TypeCheckError` whose paths start with `label`. */
  readonly parse: (value: unknown, label?: string) => Promise<Output>
  /** Resolves to the result, or the issues. It rejects only if the rules do. */
  readonly tryParse: (value: unknown) => Promise<Validation<Output>>
  /** The definition as text. */
  toString(): string
  /** That of the parser, since the rules do not show. */
  toJSONSchema(options?: Parameters<Parser['toJSONSchema']>[0]): JSONSchema
  /** Standard Schema v1 and Standard JSON Schema, for libraries that accept any validator. */
  readonly '~standard': {
    readonly version: 1
    readonly vendor: string
    readonly validate: (value: unknown) => Promise<{ value: Output; issues?: undefined } | { issues: Issue[] }>
    readonly jsonSchema: StandardConverter
    readonly types?: { readonly input: Input; readonly output: Output } | undefined
  }
}

const A_PARSER: Rule = {
  expected: 'a parser from parserOf()',
  test: (value) => typeof (value as Parser | null | undefined)?.tryParse === 'function' && '~standard' in Object(value),
}

/** For each asynchronous parser, the synchronous one that it wraps. */
const innerParsers = /* @__PURE__ */ new WeakMap<object, object>()

function locatorFor(parser: object, input: unknown): (path: readonly PropertyKey[]) => Located {
  const inside = findInside(parser)
  if (!inside?.parser) return (path) => ({ path: [...path], node: undefined, value: undefined })
  const { plan } = inside.link()
  return locatorIn(plan.root, input, plan, inside.parser.modeOf(false))
}

/**
 * Adds rules that wait for something, such as a database. They run once, and only if the parser has passed. If they
 * reject, so does the result.
 *
 * @example
 * const SignUp = withAsyncRules(parserOf({ name: 'string' }), async ({ name }, report) => {
 *   if (await isTaken(name)) report({ path: 'name', message: 'That name is taken.' })
 * })
 */
export function withAsyncRules<Output, Input>(
  parser: Parser<Output, Input> | AsyncParser<Output, Input>,
  rules: (value: NoInfer<Output>, report: ReportProblem) => unknown,
): AsyncParser<Output, Input> {
  assertArgument('withAsyncRules', 'parser', parser, A_PARSER)
  assertArgument('withAsyncRules', 'rules', rules, A_FUNCTION)
  const innerParser = innerParsers.get(parser) ?? parser
  const warnOfPredicate = predicateWarner('withAsyncRules', rules)
  const warn = (message: string): void => (findInside(innerParser)?.link().plan ?? console).warn(message)

  async function tryParse(input: unknown): Promise<Validation<Output>> {
    const outcome = await parser.tryParse(input)
    if (!outcome.ok) return outcome
    const reports: Report[] = []
    warnOfPredicate(await rules(outcome.value, reporterInto(reports, 'withAsyncRules')), reports, warn)
    if (reports.length === 0) return outcome
    const locate = locatorFor(innerParser, input)
    const issues = reports.map((report) => {
      const part = locate(report.path)
      const found = Object.assign(issueOf(report, part, part.path), { message: report.message })
      return withOrigin(found, { author: 'program' })
    })
    return { ok: false, issues }
  }

  const result: AsyncParser<Output, Input> & { [IS_ASYNC]: true } = {
    [IS_ASYNC]: true,
    tryParse,
    async parse(input, label) {
      const outcome = await tryParse(input)
      if (outcome.ok) return outcome.value
      throw new TypeCheckError(outcome.issues, typeof label === 'string' ? label : undefined)
    },
    toString: () => `withAsyncRules(${parser})`,
    toJSONSchema: (options) => parser.toJSONSchema(options),
    '~standard': {
      version: 1,
      vendor: VENDOR,
      async validate(input) {
        const outcome = await tryParse(input)
        return outcome.ok ? { value: outcome.value } : { issues: outcome.issues }
      },
      jsonSchema: parser['~standard'].jsonSchema,
    },
  }
  innerParsers.set(result, innerParser)
  return result
}

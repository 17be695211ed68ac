import type { JSONSchema } from '../../../common/standard-schema.js'
import type { Issue, MessageFunction } from '../../base/errors.js'
import type { Test } from '../../engine/closures/check/test.js'
import type { Goal, Steps, Walk } from '../../engine/walk/goal.js'
import type { Exporter } from '../../json-schema/json-schema.js'
import type { Plan, PlanSettings } from '../../plan/link.js'
import type { Effect, Node } from './node.js'

// What `annotate`, `withDefault`, `refine` and `transform` add to a node.

/** The message of an issue, or a function that words it. `undefined` keeps the usual message. */
export type CustomMessage = string | MessageFunction

/** Words an issue about a node. It brings the code that finds the details, which a program without one need not hold. */
export type NodeMessageFunction = (issue: Issue, node: Node | undefined) => string | undefined

/** A `CustomMessage` as a plan holds it. */
export type NodeMessage = string | NodeMessageFunction

/** What `annotate` says about a definition. */
export type Notes = {
  /** For JSON Schema and a CLI's help. */
  readonly description?: string | undefined
  /** A short name, for JSON Schema. */
  readonly title?: string | undefined
  /** Sample values, for JSON Schema. */
  readonly examples?: readonly unknown[] | undefined
  /** `true`, or what to use instead. */
  readonly deprecated?: boolean | string | undefined
  /** Exported in place of the definition's own JSON Schema, so that a `Date`, say, can be described. */
  readonly jsonSchema?: JSONSchema | undefined
  /** A name for JSON Schema. The definition is written once under that name, and referred to. */
  readonly id?: string | undefined
  /** For JSON Schema: only a response has this value. Parsing takes no notice. */
  readonly readOnly?: boolean | undefined
  /** For JSON Schema: only a request has this value. Parsing takes no notice. */
  readonly writeOnly?: boolean | undefined
  /** Words the issues at this very path, a missing key's too. */
  readonly message?: CustomMessage | undefined
}

/** `Notes` as a node holds them. */
export type NodeNotes = Omit<Notes, 'message'> & { readonly message?: NodeMessage | undefined }

export interface Default {
  /** A default stands in for `undefined`, and a fallback for whatever fails. */
  builder: 'withDefault' | 'withFallback'
  /** Gives the input that stands in, anew at each call. */
  create(): unknown
  isFixed: boolean
}

/** A problem that a refinement found, at a path below the value. */
export interface Report {
  path: readonly PropertyKey[]
  message: NodeMessage | undefined
  rule: string | undefined
  params: Readonly<Record<string, unknown>> | undefined
}

export interface Refinement {
  builder: 'refine'
  /** What is wrong with a parsed value; `undefined` if nothing is. */
  judge(value: unknown, settings: PlanSettings): readonly Report[] | undefined
  /** Whether its reports have messages. */
  hasCustomMessage: boolean
  jsonSchema: JSONSchema | undefined
}

export interface Transform {
  builder: 'transform'
  convert(value: unknown): unknown
}

export type Action = Default | Refinement | Transform

/** All that the rest of the package asks of an effect. */
export interface Behaviour {
  print(node: Effect): string
  /** Throws a `DefinitionError` if the effect can never work. It is called once the plan is linked. */
  verify(plan: Plan, node: Effect): void
  /** Its check in the fast tiers. `build` gives the closure of another node of the plan. */
  closureOf(plan: Plan, node: Effect, build: (node: Node) => Test): Test
  /** Its part in the careful walk. */
  stepsOf(walk: Walk, goal: Goal, node: Effect): Steps
  /** Describes its input. */
  jsonSchemaOf(node: Effect, path: string, exporter: Exporter): JSONSchema
}

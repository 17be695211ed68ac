import { quote } from '../../../common/quote.js'
import type { JSONSchema } from '../../../common/standard-schema.js'
import { chosenOf, fullNameOf, type Output, type Path, type ToolEffect } from '../../model/command.js'
import type { Scan } from '../../parse/scan/scan.js'
import type { Runtime } from '../../run/runtime.js'
import { mapSchemas, relocate } from '../documents/relocate.js'
import { outputSchemaOf } from '../json/schemas.js'
import { pathsFrom, secretsOf } from '../json/secrets.js'
import { inputSchemaFor, type Keys, keysOf } from './input.js'
import { openParamsOf, type Reach, reachOf } from './reach.js'

const MAX_NAME_LENGTH = 64

/** A command as it is served. */
export interface Tool {
  path: Path
  keys: Keys
  /** Whether its result is sent as `{ result }`. */
  isWrapped: boolean
  /** What `tools/list` says of it. */
  listing: {
    name: string
    description?: string
    inputSchema: JSONSchema
    outputSchema?: JSONSchema
    annotations: object
  }
}

// Each is spelled out, since a client takes a tool that does not say for a destructive one.
const HINTS: Record<ToolEffect, object> = {
  read: { readOnlyHint: true, destructiveHint: false },
  write: { readOnlyHint: false, destructiveHint: false },
  destroy: { readOnlyHint: false, destructiveHint: true },
}

/** Whether a schema, whose references are pointers, lets only objects pass. */
function isOfObjects(document: JSONSchema, schema = document, followed: readonly unknown[] = []): boolean {
  const { type, $ref, allOf = [], anyOf = schema.oneOf } = schema
  const holds = (member: JSONSchema): boolean => isOfObjects(document, member, [...followed, $ref])
  const step = (holder: unknown, key: string): unknown =>
    Object(holder)[decodeURIComponent(key).replaceAll('~1', '/').replaceAll('~0', '~')]
  const target = typeof $ref === 'string' && !followed.includes($ref) && $ref.split('/').slice(1).reduce(step, document)
  return (
    type === 'object' ||
    (!!target && holds(target as JSONSchema)) ||
    (allOf as JSONSchema[]).some(holds) ||
    !!(anyOf as JSONSchema[] | undefined)?.every(holds)
  )
}

/** Older clients read a schema as draft 7, in which `items` is about a tuple's fixed items too. This suits both. */
function withPortableTuple(schema: JSONSchema): JSONSchema {
  const { items, ...rest } = schema
  const fixed = schema.prefixItems as unknown[] | undefined
  if (!fixed || items === undefined) return schema
  return items === false ? { maxItems: fixed.length, ...rest } : { ...rest, items: { anyOf: [...fixed, items] } }
}

function portable(schema: JSONSchema): JSONSchema {
  return mapSchemas(schema, withPortableTuple) as JSONSchema
}

function resultSchemaOf(output: Output): { schema: JSONSchema; isWrapped: boolean } {
  const own = portable(outputSchemaOf(output))
  if (isOfObjects(own)) return { schema: { ...own, type: 'object' }, isWrapped: false }
  const { moved } = relocate(own, '#/properties/result')
  return { schema: { type: 'object', properties: { result: moved }, required: ['result'] }, isWrapped: true }
}

function nameOf(path: Path): string {
  return (path.length > 1 ? path.slice(1) : path)
    .map(({ name }) => name)
    .join('_')
    .replace(/[^\w-]/gu, '_')
}

function toolOf(runtime: Runtime, { scanned: { path }, offered }: Reach): Tool {
  const { description, summary, behaviour } = chosenOf(path)
  const keys = keysOf(offered)
  const output = behaviour.output && resultSchemaOf(behaviour.output)
  return {
    path,
    keys,
    isWrapped: !!output?.isWrapped,
    listing: {
      name: nameOf(path),
      description: description || summary,
      inputSchema: portable(inputSchemaFor(runtime, path, keys)),
      outputSchema: output?.schema,
      annotations: HINTS[behaviour.tool as ToolEffect],
    },
  }
}

/** Throws unless a command can be a tool beside `tools`. */
function assertServable(runtime: Runtime, path: Path, tools: ReadonlyMap<string, Tool>): void {
  const refuse = (problem: string): never => runtime.refuse(`${quote(fullNameOf(path))} cannot be a tool: ${problem}.`)
  const name = nameOf(path)
  const rival = tools.get(name)
  if (rival) refuse(`its name ${quote(name)} is also that of ${quote(fullNameOf(rival.path))}`)
  if (name.length > MAX_NAME_LENGTH) refuse(`its name has more than ${MAX_NAME_LENGTH} characters`)
  keysOf(openParamsOf(runtime, path), refuse)
}

async function loadAll(runtime: Runtime, path: Path): Promise<void> {
  if (chosenOf(path).load) await runtime.loadCommand(path)
  for (const child of chosenOf(path).commands) await loadAll(runtime, [...path, child])
}

/** The program's tools by name, and the values of all its secrets, those of other commands too. */
export async function toolsOf(runtime: Runtime, line: Scan): Promise<{ tools: Map<string, Tool>; secrets: string[] }> {
  await loadAll(runtime, [runtime.root])
  const tools = new Map<string, Tool>()
  const secrets = new Set<string>()
  for (const path of pathsFrom([runtime.root])) {
    const { behaviour, options, arguments: positionals } = chosenOf(path)
    if (!behaviour.tool && ![...options, ...positionals].some(({ secret }) => secret)) continue
    const reach = await reachOf(runtime, line, path)
    for (const secret of secretsOf({ ...runtime, progress: reach })) secrets.add(secret)
    if (!behaviour.tool) continue
    assertServable(runtime, path, tools)
    tools.set(nameOf(path), toolOf(runtime, reach))
  }
  return { tools, secrets: [...secrets] }
}

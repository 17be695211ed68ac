import { quote } from '../../../common/quote.js'
import type { JSONSchema, StandardSchema } from '../../../common/standard-schema.js'
import { chosenOf, fullNameOf, type Path, type ToolEffect } from '../../model/command.js'
import type { Scan } from '../../parse/scan/scan.js'
import { pathsFrom, secretsOf } from '../../parse/secrets.js'
import type { Runtime } from '../../run/runtime.js'
import { type Keys, keysOf } from './keys.js'
import { openParamsOf, type Reach, reachOf } from './reach.js'
import { canBeSent, listedInputOf, listedOutputOf } from './schemas.js'

const MAX_NAME_LENGTH = 64

/** A command as it is served. */
export interface Tool {
  path: Path
  keys: Keys
  /** Whether its result is sent as `{ result }`. */
  isWrapped: boolean
  /** The check of its listed `outputSchema`, once a call has needed it. */
  validator?: StandardSchema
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

function nameOf(path: Path): string {
  return (path.length > 1 ? path.slice(1) : path)
    .map(({ name }) => name)
    .join('_')
    .replace(/[^\w-]/gu, '_')
}

function toolOf(runtime: Runtime, { scanned: { path }, offered }: Reach, hasSecrets: boolean): Tool {
  const { description, summary, behaviour } = chosenOf(path)
  const keys = keysOf(offered.filter((param) => canBeSent(runtime, path, param)))
  const output = behaviour.output && listedOutputOf(behaviour.output, hasSecrets)
  return {
    path,
    keys,
    isWrapped: !!output?.isWrapped,
    listing: {
      name: nameOf(path),
      description: description || summary,
      inputSchema: listedInputOf(runtime, path, keys),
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

function declaresSecret(path: Path): boolean {
  return chosenOf(path).params.some(({ secret }) => secret)
}

/** The program's tools by name, and the values of all its secrets, those of other commands too. */
export async function toolsOf(runtime: Runtime, line: Scan): Promise<{ tools: Map<string, Tool>; secrets: string[] }> {
  await loadAll(runtime, [runtime.root])
  const tools = new Map<string, Tool>()
  const secrets = new Set<string>()
  const paths = pathsFrom([runtime.root])
  const hasSecrets = paths.some(declaresSecret)
  for (const path of paths) {
    const { behaviour } = chosenOf(path)
    if (!behaviour.tool && !declaresSecret(path)) continue
    const reach = await reachOf(runtime, line, path)
    const pathsDown = path.map((_, depth) => path.slice(0, depth + 1))
    for (const secret of secretsOf(pathsDown, runtime.host.env, reach)) secrets.add(secret)
    if (!behaviour.tool) continue
    assertServable(runtime, path, tools)
    tools.set(nameOf(path), toolOf(runtime, reach, hasSecrets))
  }
  return { tools, secrets: [...secrets] }
}

import { readBoolean } from '../../common/from-text.js'
import { SYMBOL_PREFIX } from '../../common/version.js'
import { UsageError } from '../api/fluent/command.js'
import type { Host } from '../host/host.js'
import { type Path, paramsWith } from '../model/command.js'
import type { Ask } from '../on-demand/prompt/question.js'
import type { UsageIssue } from '../parse/issues.js'
import { RESOLVER } from '../parse/resolve/resolver.js'
import type { Resolution } from '../parse/resolve/slot.js'

// The runner's side of prompts, whose code is loaded on demand.

/** The key of a context's `RunLink`. It is registered, since a handler may use the package's other module format. */
export const RUN: unique symbol = /* @__PURE__ */ Symbol.for(`${SYMBOL_PREFIX}run`)

/** What questions need of their run. */
export interface Prompting {
  host: Host
  ask: Ask | undefined
  /** The problems with an answer, in which no secret of the run shows. */
  masked(issues: readonly UsageIssue[]): UsageIssue[]
}

/** What `ask` and `confirm` need of the run that a context belongs to. */
export interface RunLink extends Prompting {
  path: Path
  configFiles: readonly string[]
  /** Whether the run answers a script or an agent, which must never be kept waiting. */
  isForProgram: boolean
}

/** Whether somebody is there to answer: a person at a terminal, or a test's `answers`. */
export function isInteractive(host: Host): boolean {
  const isAutomated = readBoolean(host.env.CI || 'false') !== false
  return host.answers !== undefined || (!isAutomated && !!host.stderr?.isTTY && !!host.stdin?.isTTY)
}

/**
 * What asks for the params that no source gave, if the command line can have a prompt and somebody is there to answer.
 * It rejects at Ctrl-C, and with a usage error at Ctrl-D.
 */
export function prompterFor(path: Path, prompting: Prompting): ((resolution: Resolution) => Promise<void>) | undefined {
  if (paramsWith(path, 'prompt').length === 0 || !isInteractive(prompting.host)) return undefined
  return async (resolution) => {
    const { askForMissing } = await import('../on-demand/prompt/index.js')
    const unanswered = await askForMissing(resolution, RESOLVER, prompting)
    if (unanswered) throw new UsageError([unanswered])
  }
}

import { readBoolean } from '../../common/from-text.js'
import { UsageError } from '../api/fluent/command.js'
import { isConfigOption } from '../api/program/root.js'
import type { Host } from '../host/host.js'
import { userId } from '../host/process.js'
import type { Path } from '../model/command.js'
import { optionsInScope } from '../model/scope.js'
import { variablesOf } from '../model/variables.js'
import type { ConfigReading } from '../on-demand/config/index.js'
import type { ConfigSettings } from '../on-demand/config/settings.js'
import type { Ask } from '../on-demand/prompt/question.js'
import { RESOLVER } from '../parse/resolve/resolver.js'
import type { Resolution } from '../parse/resolve/slot.js'
import type { Scan } from '../parse/scan/scan.js'

// The two sources of values whose code is loaded on demand: config files, and the user at the terminal.

export async function readConfigFiles(scanned: Scan, settings: ConfigSettings, host: Host): Promise<ConfigReading> {
  const { readConfig } = await import('../on-demand/config/index.js')
  const { process, env } = host
  const { option: name, findUp } = settings
  const option = name ? optionsInScope(scanned.path).find((each) => isConfigOption(each, name)) : undefined
  const fromVariable =
    option &&
    variablesOf(scanned.path, option)
      .map((variable) => env[variable])
      .find(Boolean)
  return readConfig(scanned, { option, fromVariable }, settings, {
    env,
    cwd: process.cwd?.() ?? '',
    platform: host.platform,
    uid: findUp ? userId() : undefined,
  })
}

/** What asks for the values that no source gave, if the command line can have any such and somebody is there to answer. */
export function prompterFor(
  path: Path,
  host: Host,
  ask: Ask | undefined,
): ((resolution: Resolution) => Promise<void>) | undefined {
  if (path.every(({ prompted }) => prompted.length === 0)) return undefined
  const isAutomated = readBoolean(host.env.CI || 'false') !== false
  if (isAutomated || !host.stderr?.isTTY || !host.stdin?.isTTY) return undefined
  return async (resolution) => {
    const { askForMissing } = await import('../on-demand/prompt/index.js')
    const stop = await askForMissing(resolution, RESOLVER, host, ask)
    if (!stop) return
    if (stop !== 'interrupted') throw new UsageError([stop])
    host.signals.interrupt('SIGINT')
    throw host.signals.read().reason
  }
}

import { isConfigOption } from '../api/program/root.js'
import type { Host } from '../host/host.js'
import { userId } from '../host/process.js'
import { optionsInScope } from '../model/scope.js'
import { variablesOf } from '../model/variables.js'
import type { ConfigReading } from '../on-demand/config/index.js'
import type { ConfigSettings } from '../on-demand/config/settings.js'
import type { Scan } from '../parse/scan/scan.js'

// The runner's side of config files, whose code is loaded on demand.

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

import { isConfigOption } from '../api/program/root.js'
import type { Host } from '../host/host.js'
import { userId } from '../host/process.js'
import { checkerAt, readsConfig } from '../model/command.js'
import { findType } from '../model/params/param-type.js'
import { optionsInScope } from '../model/scope.js'
import { variablesOf } from '../model/variables.js'
import type { ConfigReading } from '../on-demand/config/index.js'
import type { TypeFinder } from '../on-demand/config/match.js'
import type { FileCache } from '../on-demand/config/read.js'
import type { ConfigSettings } from '../on-demand/config/settings.js'
import type { Scan } from '../parse/scan/scan.js'

// The runner's side of config files, whose code is loaded on demand.

/** What the config files give a command line; `undefined` if its command reads none. */
export function readConfigFiles(
  scanned: Scan,
  settings: ConfigSettings,
  host: Host,
  cache: FileCache = new Map(),
): Promise<ConfigReading> | undefined {
  if (!readsConfig(scanned.path)) return undefined
  const { process, env } = host
  const { option: name, findUp } = settings
  const option = name ? optionsInScope(scanned.path).find((each) => isConfigOption(each, name)) : undefined
  const fromVariable =
    option &&
    variablesOf(scanned.path, option)
      .map((variable) => env[variable])
      .find(Boolean)
  const typeAt: TypeFinder = (path, param) => findType(param, checkerAt(path))
  return import('../on-demand/config/index.js').then(({ readConfig }) =>
    readConfig(
      { scanned, settings, option, fromVariable, cache, typeAt },
      { env, cwd: () => process.cwd?.() ?? '', platform: host.platform, uid: findUp ? userId() : undefined },
    ),
  )
}

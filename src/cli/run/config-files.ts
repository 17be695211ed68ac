import type { Host } from '../host/host.js'
import { readsConfig } from '../model/command.js'
import { findType } from '../model/params/param-type.js'
import type { ConfigReading } from '../on-demand/config/index.js'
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
  return import('../on-demand/config/index.js').then(({ readConfig }) =>
    readConfig({ scanned, settings, cache, findType }, host),
  )
}

// Loaded on demand, as one file of the build.
import { escapeControls, quote } from '../../../common/quote.js'
import { isConfigOption } from '../../api/program/root.js'
import type { Host } from '../../host/host.js'
import { userId } from '../../host/process.js'
import { type CommandModel, checkerAt, treeOf } from '../../model/command.js'
import type { Param } from '../../model/params/param.js'
import type { findType } from '../../model/params/param-type.js'
import { optionsInScope } from '../../model/scope.js'
import { variablesOf } from '../../model/variables.js'
import type { UsageIssue } from '../../parse/issues.js'
import type { ConfigEntry } from '../../parse/resolve/resolve.js'
import type { Scan } from '../../parse/scan/scan.js'
import { ConfigProblem } from './decode.js'
import {
  type ConfigLocation,
  folderOf,
  isKnownToExist,
  locationsOf,
  projectLocations,
  userLocations,
} from './locations.js'
import { FileMatch, type TypeFinder } from './match.js'
import { isNotPermitted, issueFor } from './problems.js'
import { contentOf, type FileCache, isManifest, readFile } from './read.js'
import type { ConfigSettings } from './settings.js'
import { loadSystem, type System } from './system.js'

/** What config files give a command line. With any issue, the values are not to be used. */
export interface ConfigReading {
  values: Map<Param, ConfigEntry>
  /** The absolute paths that were read, the winning one first. */
  files: string[]
  /** What each of those has, also where another wins. */
  layers: { file: string; values: ReadonlyMap<Param, ConfigEntry> }[]
  /** The absolute paths that were tried in vain, in that order. */
  absent: string[]
  issues: UsageIssue[]
  warnings: string[]
}

/** What to read config files for. */
export interface ConfigRequest {
  scanned: Scan
  settings: ConfigSettings
  cache: FileCache
  /** It is handed over, since it holds the checker. */
  findType: typeof findType
}

/** A command that is not loaded yet may turn out to have one. */
const mayHaveSecret = (root: CommandModel): boolean =>
  [...treeOf(root)].some((model) => model.load || [...model.options, ...model.arguments].some(({ secret }) => secret))

/** Gathers files, each under those before it. */
class Layers implements ConfigReading {
  values = new Map<Param, ConfigEntry>()
  files: string[] = []
  layers: ConfigReading['layers'] = []
  absent: string[] = []
  issues: UsageIssue[] = []
  warnings: string[] = []
  readonly #request: ConfigRequest
  readonly #system: System
  readonly #lacking = new Set<string>()

  constructor(request: ConfigRequest, system: System) {
    this.#request = request
    this.#system = system
  }

  /** Reads the first of these that has a file. With `mustExist`, it is an issue if none has. */
  async addFirst(locations: Iterable<ConfigLocation>, mustExist = false): Promise<void> {
    const all = mustExist ? [...locations] : undefined
    for (const location of all ?? locations) {
      if (this.files.includes(location.path) || (await this.#add(location, location === all?.at(-1)))) return
    }
  }

  /** Reads the file at a location. It tells whether there was one, usable or not. */
  async #add(location: ConfigLocation, mustExist: boolean): Promise<boolean> {
    const { scanned, settings, cache, findType } = this.#request
    const { path, lacks } = location
    if (location.isAbsent) return this.#noteAbsent(path)
    if (location.isForeign) return this.#passOver(location)
    if (lacks && !mustExist) return this.#doWithout(location, lacks)
    const name = escapeControls(location.name)
    let file = cache.get(path)
    try {
      if (name === '') throw new ConfigProblem('the path is empty')
      if (lacks) throw new ConfigProblem(`Deno needs ${lacks}`)
      file ??= await readFile(path, this.#system)
      cache.set(path, file)
      if (file.match === undefined) {
        const content = await contentOf(path, file.text, settings)
        const typeAt: TypeFinder = (at, param) => findType(param, checkerAt(at))
        file.match = content ? new FileMatch(content, name, scanned.path[0], typeAt) : null
      }
      if (!file.match && mustExist) throw new ConfigProblem(`it has no key ${quote(`${settings.packageKey}`)}`)
      if (!file.match) return this.#noteAbsent(`${quote(`${settings.packageKey}`)} in ${path}`)
      this.#addLayer(location, file.match)
    } catch (error) {
      if (!file && !mustExist) {
        if (isNotPermitted(error)) return this.#doWithout(location, '--allow-read')
        // A folder that cannot be searched is skipped, as the XDG specification says. So is a link to nothing.
        const isAbsent = ['ENOENT', 'ENOTDIR'].includes(Object(error).code) || !isKnownToExist(path, this.#system)
        if (isAbsent) return this.#noteAbsent(path)
      }
      this.issues.push(issueFor(name, error, mayHaveSecret(scanned.path[0]) ? file?.text : undefined))
    }
    return true
  }

  #addLayer(location: ConfigLocation, match: FileMatch): void {
    const values = match.entriesFor(this.#request.scanned.path)
    const layer = this.files.length
    const folder = folderOf(location)
    for (const [param, entry] of values) {
      if (!this.values.has(param)) this.values.set(param, { ...entry, layer, folder })
    }
    this.warnings.push(...match.warnings)
    this.files.push(location.path)
    this.layers.push({ file: location.path, values })
  }

  #noteAbsent(what: string): false {
    if (!this.absent.includes(what)) this.absent.push(what)
    return false
  }

  /** Warns once for each permission, since a search meets the same refusal in every folder. */
  #doWithout({ name }: ConfigLocation, permission: string): false {
    const warning = `Did not look for the config file ${escapeControls(name)}: Deno needs ${permission}.`
    if (!this.#lacking.has(permission)) this.warnings.push(warning)
    this.#lacking.add(permission)
    return false
  }

  async #passOver({ path, name }: ConfigLocation): Promise<false> {
    // Someone else's package.json is worth a warning only if it would have been used.
    const { settings } = this.#request
    const manifest = async (): Promise<unknown> => contentOf(path, (await readFile(path, this.#system)).text, settings)
    if (!isManifest(path, settings) || (await manifest().catch(() => true))) {
      this.warnings.push(`Ignored the config file ${escapeControls(name)}: it is owned by neither you nor root.`)
    }
    return false
  }
}

/** Reads the file that the command line or the environment names, or else the project's; and the user's. */
export async function readConfig(request: ConfigRequest, { process, env, platform }: Host): Promise<ConfigReading> {
  const { scanned, settings } = request
  const { option: optionName, findUp } = settings
  const option = optionName ? optionsInScope(scanned.path).find((each) => isConfigOption(each, optionName)) : undefined
  const fromVariable = (option ? variablesOf(scanned.path, option) : []).map((name) => env[name]).find(Boolean)
  const cwd = (): string => process.cwd?.() ?? ''
  const environs = { env, cwd, platform, uid: findUp ? userId() : undefined, ...(await loadSystem()) }
  const layers = new Layers(request, environs)
  const given = option && scanned.given.get(option)
  // `--no-config` asks for none.
  if (given === false) return layers
  const named = Array.isArray(given) ? given.at(-1) : fromVariable
  if (named !== undefined) {
    const locations = locationsOf(named, environs)
    if (locations.length === 0) {
      layers.issues.push(
        issueFor(escapeControls(named), new ConfigProblem('the folder that it starts from is unknown')),
      )
    }
    await layers.addFirst(locations, true)
  } else {
    const defaults = [Array.isArray(given) ? option?.preset : undefined, option?.defaultValue]
    const files = [...defaults.filter((path) => typeof path === 'string'), ...(settings.files ?? [])]
    await layers.addFirst(projectLocations(files, settings, environs))
  }
  const isSettled = layers.issues.length > 0 || (layers.files.length > 0 && !settings.merge)
  if (settings.user !== undefined && !isSettled) await layers.addFirst(userLocations(settings.user, environs))
  return layers
}

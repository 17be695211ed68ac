// Loaded on demand, as one file of the build.
import { escapeControls, quote } from '../../../common/quote.js'
import { type CommandModel, treeOf } from '../../model/command.js'
import type { Option, Param } from '../../model/params/param.js'
import type { UsageIssue } from '../../parse/issues.js'
import type { ConfigEntry } from '../../parse/resolve/resolve.js'
import type { Scan } from '../../parse/scan/scan.js'
import { ConfigProblem } from './decode.js'
import { type ConfigLocation, folderOf, placeOf, projectPlaces, type Surroundings, userPlace } from './locations.js'
import { matchConfig } from './match.js'
import { isNotPermitted, issueFor } from './problems.js'
import { contentOf, isManifest, readText } from './read.js'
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

/** The option that names a config file, and the text of its variable. */
export interface FileOption {
  option: Option | undefined
  fromVariable: string | undefined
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
  readonly #scanned: Scan
  readonly #settings: ConfigSettings
  readonly #system: System
  readonly #lacking = new Set<string>()

  constructor(scanned: Scan, settings: ConfigSettings, system: System) {
    this.#system = system
    this.#scanned = scanned
    this.#settings = settings
  }

  /** Reads the file at a place. It tells whether there was one, usable or not. */
  async add(place: ConfigLocation, mustExist = false): Promise<boolean> {
    if (place.isAbsent) return this.#noteAbsent(place.path)
    if (place.isForeign) return this.#passOver(place)
    if (place.lacks && !mustExist) return this.#doWithout(place, place.lacks)
    const name = escapeControls(place.name)
    let text: string | undefined
    try {
      if (name === '') throw new ConfigProblem('the path is empty')
      if (place.lacks) throw new ConfigProblem(`Deno needs ${place.lacks}`)
      text = await readText(place.path, this.#system)
      const content = await contentOf(place.path, text, this.#settings)
      if (!content && mustExist) throw new ConfigProblem(`it has no key ${quote(`${this.#settings.packageKey}`)}`)
      if (!content) return this.#noteAbsent(`${quote(`${this.#settings.packageKey}`)} in ${place.path}`)
      const { values, warnings } = matchConfig(content.data, this.#scanned.path, name, content.isJson, content.above)
      const layer = this.files.length
      const folder = folderOf(place)
      for (const [param, entry] of values) {
        if (!this.values.has(param)) this.values.set(param, { ...entry, layer, folder })
      }
      this.warnings.push(...warnings)
      this.files.push(place.path)
      this.layers.push({ file: place.path, values })
    } catch (error) {
      const isAbsent = text === undefined && ['ENOENT', 'ENOTDIR'].includes(Object(error).code)
      if (isAbsent && !mustExist) return this.#noteAbsent(place.path)
      if (text === undefined && !mustExist && isNotPermitted(error)) return this.#doWithout(place, '--allow-read')
      this.issues.push(issueFor(name, error, mayHaveSecret(this.#scanned.path[0]) ? text : undefined))
    }
    return true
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
    const manifest = async (): Promise<unknown> => contentOf(path, await readText(path, this.#system), this.#settings)
    if (!isManifest(path, this.#settings) || (await manifest().catch(() => true))) {
      this.warnings.push(`Ignored the config file ${escapeControls(name)}: it is owned by neither you nor root.`)
    }
    return false
  }
}

/** Reads the file that the command line or the environment names, or else the project's; and the user's. */
export async function readConfig(
  scanned: Scan,
  { option, fromVariable }: FileOption,
  settings: ConfigSettings,
  surroundings: Surroundings,
): Promise<ConfigReading> {
  const around = { ...surroundings, ...(await loadSystem()) }
  const layers = new Layers(scanned, settings, around)
  const given = option && scanned.given.get(option)
  // `--no-config` asks for none.
  if (given === false) return layers
  const named = Array.isArray(given) ? given.at(-1) : fromVariable
  if (named !== undefined) await layers.add(placeOf(named, around), true)
  else {
    const defaults = [Array.isArray(given) ? option?.preset : undefined, option?.defaultValue]
    const files = [...defaults.filter((path) => typeof path === 'string'), ...(settings.files ?? [])]
    for (const place of projectPlaces(files, settings, around)) if (await layers.add(place)) break
  }
  const isSettled = layers.issues.length > 0 || (layers.files.length > 0 && !settings.merge)
  if (settings.user === undefined || isSettled) return layers
  const place = userPlace(settings.user, around)
  if (!layers.files.includes(place.path)) await layers.add(place)
  return layers
}

import { dirname, isAbsolute, resolve } from 'node:path'
import type { Environment } from '../../host/process.js'
import { isNotPermitted } from './problems.js'
import type { ConfigSettings } from './settings.js'
import type { System } from './system.js'

/** What the search needs to know of the process. */
export interface Surroundings {
  env: Environment
  cwd: string
  platform: string | undefined
  /** The user that it runs as, where files have owners. */
  uid: number | undefined
}

type Around = Surroundings & System

/** Where a config file may be. */
export interface ConfigLocation {
  path: string
  /** How messages refer to it. */
  name: string
  /** It was found on the way up, and belongs to neither the user nor root. */
  isForeign?: boolean
  /** It is known to hold no file. */
  isAbsent?: boolean
  /** The flag without which Deno cannot tell where it is, or whether it is there. */
  lacks?: string
}

const HOME_MARK = /^~(?=[/\\])/

const isRelative = (file: string): boolean => !isAbsolute(file) && !HOME_MARK.test(file)

/** The place of a path that the author or the user wrote. */
export function placeOf(file: string, { cwd, env, homedir }: Around): ConfigLocation {
  try {
    const expanded = file.replace(HOME_MARK, () => env.HOME || homedir())
    return { path: resolve(cwd, expanded), name: file }
  } catch (error) {
    if (!isNotPermitted(error)) throw error
    return { path: file, name: file, lacks: '--allow-env=HOME or --allow-sys=homedir' }
  }
}

/** What the paths in a file are relative to. Standard input and `<(command)` have no folder of their own. */
export const folderOf = ({ path }: ConfigLocation): string =>
  /^\/(?:dev\/stdin$|dev\/fd\/|proc\/\w+\/fd\/)/.test(path) ? '' : dirname(path)

/** The place of the user's own file. */
export function userPlace(file: string, around: Around): ConfigLocation {
  const isWindows = around.platform === 'win32'
  const named = around.env[isWindows ? 'APPDATA' : 'XDG_CONFIG_HOME']
  const folder = named && isAbsolute(named) ? named : isWindows ? '~/AppData/Roaming' : '~/.config'
  const place = placeOf(isRelative(file) ? `${folder}/${file}` : file, around)
  return { ...place, name: place.path }
}

/** What `look` gives, or `undefined` if it throws. */
function attempt<Result>(look: () => Result): Result | undefined {
  try {
    return look()
  } catch {
    return undefined
  }
}

/** The owners of a file and of the link to it. `undefined` if there is no file, or its folder cannot be looked into. */
function ownersOf(path: string, { fs }: System): number[] | 'not permitted' | undefined {
  try {
    const link = fs.lstatSync(path, { throwIfNoEntry: false })
    if (!link) return undefined
    const target = fs.statSync(path)
    return target.isFile() ? [link.uid, target.uid] : undefined
  } catch (error) {
    if (isNotPermitted(error)) return 'not permitted'
    // A loop of links is a fault, which reading the file will report.
    return Object(error).code === 'ELOOP' ? attempt(() => [fs.lstatSync(path).uid]) : undefined
  }
}

function* placesUpward(files: readonly string[], around: Around): Generator<ConfigLocation> {
  const { cwd, uid, fs } = around
  // The parents of a folder that was reached through a link are those that `cd -P ..` finds.
  const start = attempt(() => fs.realpathSync.native(resolve(cwd))) ?? resolve(cwd)
  for (let folder = start; ; folder = dirname(folder)) {
    for (const path of files.map((file) => resolve(folder, file))) {
      const owners = ownersOf(path, around)
      if (owners === 'not permitted') {
        yield { path, name: path, lacks: '--allow-read' }
        continue
      }
      // Anyone may put a file into a shared folder far above, such as /tmp. The working folder is the user's choice.
      const isForeign = folder !== start && uid !== undefined && owners?.some((owner) => owner !== uid && owner !== 0)
      yield { path, name: path, isForeign, isAbsent: !owners }
    }
    if (dirname(folder) === folder) return
  }
}

/** The places to try for the project's file, in order. */
export function* projectPlaces(
  files: readonly string[],
  { findUp, packageKey }: ConfigSettings,
  around: Around,
): Generator<ConfigLocation> {
  const afterRelative = files.findLastIndex(isRelative) + 1 || files.length
  const all = packageKey === undefined ? files : files.toSpliced(afterRelative, 0, 'package.json')
  const firstRelative = all.findIndex(isRelative)
  for (const [index, file] of all.entries()) {
    if (!findUp || !isRelative(file)) yield placeOf(file, around)
    else if (index === firstRelative) yield* placesUpward(all.filter(isRelative), around)
  }
}

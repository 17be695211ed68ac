import { dirname, isAbsolute, resolve } from 'node:path'
import type { Environment } from '../../host/process.js'
import { isNotPermitted } from './problems.js'
import type { ConfigSettings } from './settings.js'
import type { System } from './system.js'

/** What the search needs to know of the process. */
interface Surroundings {
  env: Environment
  /** It throws if the working folder has been deleted. */
  cwd(): string
  platform: string | undefined
  /** The user that it runs as, where files have owners. */
  uid: number | undefined
}

type Environs = Surroundings & System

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

/** The folders that `~` may mean. A shell on Windows may have a `HOME` that other programs there know nothing of. */
function homesOf({ env, platform, homedir }: Environs): string[] {
  const homes = [env.HOME, platform === 'win32' && env.USERPROFILE].filter((home): home is string => !!home)
  return homes.length > 0 ? [...new Set(homes)] : [homedir()].filter(Boolean)
}

/** The locations of a path that the author or the user wrote, in order. It has none if its folder cannot be told. */
export function locationsOf(file: string, environs: Environs): ConfigLocation[] {
  try {
    const paths = HOME_MARK.test(file) ? homesOf(environs).map((home) => home + file.slice(1)) : [file]
    return paths.map((path) => ({ path: isAbsolute(path) ? resolve(path) : resolve(environs.cwd(), path), name: file }))
  } catch (error) {
    // Otherwise the user has no home folder, or the working folder has been deleted.
    return isNotPermitted(error) ? [{ path: file, name: file, lacks: '--allow-env=HOME or --allow-sys=homedir' }] : []
  }
}

/** Whether there is a file or a link at `path`, as far as this process may tell. */
export function isKnownToExist(path: string, { fs }: System): boolean {
  return attempt(() => fs.lstatSync(path, { throwIfNoEntry: false })) !== undefined
}

/** What the paths in a file are relative to. Standard input and `<(command)` have no folder of their own. */
export const folderOf = ({ path }: ConfigLocation): string =>
  /^\/(?:dev\/stdin$|dev\/fd\/|proc\/\w+\/fd\/)/.test(path) ? '' : dirname(path)

/** The locations to try for the user's own file. */
export function userLocations(file: string, environs: Environs): ConfigLocation[] {
  const isWindows = environs.platform === 'win32'
  const named = environs.env[isWindows ? 'APPDATA' : 'XDG_CONFIG_HOME']
  const folder = named && isAbsolute(named) ? named : isWindows ? '~/AppData/Roaming' : '~/.config'
  const locations = locationsOf(isRelative(file) ? `${folder}/${file}` : file, environs)
  return locations.map((location) => ({ ...location, name: location.path }))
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

function* locationsUpward(files: readonly string[], environs: Environs): Generator<ConfigLocation> {
  const { uid, fs } = environs
  const cwd = attempt(() => resolve(environs.cwd()))
  if (cwd === undefined) return
  // The parents of a folder that was reached through a link are those that `cd -P ..` finds.
  const start = attempt(() => fs.realpathSync.native(cwd)) ?? cwd
  for (let folder = start; ; folder = dirname(folder)) {
    for (const path of files.map((file) => resolve(folder, file))) {
      const owners = ownersOf(path, environs)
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

/** The locations to try for the project's file, in order. */
export function* projectLocations(
  files: readonly string[],
  { findUp, packageKey }: ConfigSettings,
  environs: Environs,
): Generator<ConfigLocation> {
  const afterRelative = files.findLastIndex(isRelative) + 1 || files.length
  const all = packageKey === undefined ? files : files.toSpliced(afterRelative, 0, 'package.json')
  const firstRelative = all.findIndex(isRelative)
  for (const [index, file] of all.entries()) {
    if (!findUp || !isRelative(file)) yield* locationsOf(file, environs)
    else if (index === firstRelative) yield* locationsUpward(all.filter(isRelative), environs)
  }
}

/** Where to find a config file. */
export interface ConfigSettings {
  /** The key or long name of the option that holds a path. If no command declares it, it is added. */
  option?: string
  /** Paths to try when that option is not given. The first that exists is read; `~/` is the home folder. */
  files?: readonly string[]
  /** Looks for relative `files` in the working folder, then in each parent. The nearest folder with a match wins. */
  findUp?: boolean
  /** That key of `package.json` counts as a file, after `files` in the same folder. */
  packageKey?: string
  /** A path to try last, under `XDG_CONFIG_HOME` or `~/.config`; on Windows, under `APPDATA`. */
  user?: string
  /** Lays the named or project file over the user's, value by value, rather than reading only the first found. */
  merge?: boolean
  /** Reads other formats, given the file's path and decoded text. Return `undefined` to have it read as JSON. */
  load?: (path: string, text: string) => unknown
}

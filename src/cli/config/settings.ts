/** Where to find a config file. */
export interface ConfigSettings {
  /** The key or long name of the option that holds a path. If no command declares it, it is added. */
  option?: string
  /** Paths to try when that option is not given. The first that exists is read; `~/` is the home folder. */
  files?: readonly string[]
  /** Reads other formats, given the file's path and decoded text. Return `undefined` to have it read as JSON. */
  load?: (path: string, text: string) => unknown
}

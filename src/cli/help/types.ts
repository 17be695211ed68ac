import type { Help } from './help.js'

/** What help shows of both options and arguments. */
export interface IValueHelp {
  readonly description?: string | undefined
  /** The name of its type. */
  readonly type?: string | undefined
  readonly choices?: readonly unknown[] | undefined
  readonly defaultValue?: unknown
  /** Shown in place of the default. */
  readonly defaultValueDescription?: string | undefined
  readonly env?: string | undefined
  /** Further remarks for the parentheses, such as `required`. */
  readonly notes?: readonly string[] | undefined
  readonly hidden?: boolean | undefined
  /** The heading to list it under, with its colon. */
  readonly group?: string | undefined
}

/** An option, as help sees it. */
export interface IOptionHelp extends IValueHelp {
  /** The term to show: `-p, --port <n>`. */
  readonly flags: string
  /** With its dash. Options are sorted by this, else by `long`, else by `flags`. */
  readonly short?: string | undefined
  /** With its dashes. */
  readonly long?: string | undefined
  readonly preset?: unknown
}

/** An argument, as help sees it. */
export interface IArgumentHelp extends IValueHelp {
  readonly name: string
  readonly required?: boolean | undefined
  readonly variadic?: boolean | undefined
}

/** A command, as help sees it. Implement this to render help for any command system; only `name` is needed. */
export interface ICommandHelp {
  readonly name: string
  readonly aliases?: readonly string[] | undefined
  /** What follows the name in the usage line. Default: made from the options, commands and arguments. */
  readonly usage?: string | undefined
  /** Shown in the parent's list of commands. Default: the description. */
  readonly summary?: string | undefined
  readonly description?: string | undefined
  readonly hidden?: boolean | undefined
  /** The heading to list it under, with its colon. */
  readonly group?: string | undefined
  readonly parent?: ICommandHelp | null | undefined
  readonly commands?: readonly ICommandHelp[] | undefined
  readonly options?: readonly IOptionHelp[] | undefined
  readonly arguments?: readonly IArgumentHelp[] | undefined
  /** A built-in help option: listed with the options, but not inherited. */
  readonly helpOption?: IOptionHelp | undefined
  /** A built-in help command: listed with the commands. */
  readonly helpCommand?: ICommandHelp | undefined
  readonly examples?: readonly { readonly line: string; readonly description?: string | undefined }[] | undefined
  /** Settings and methods that win over those of the `Help` in use. */
  readonly helpConfiguration?: Partial<IHelp> | undefined
}

/** The settings and methods of `Help`. To change some, extend `Help` or use `setHelpConfiguration`. */
export interface IHelp extends Help {}

import type { HelpStyles } from './styles.js'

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
  /** Whether its words stand after `--`. */
  readonly afterDashes?: boolean | undefined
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
  /** Whether its parent chooses it when no command is named. */
  readonly isDefault?: boolean | undefined
  /** Rules on what may be given together, each as a sentence. */
  readonly constraints?: readonly string[] | undefined
  /** Free text to put before and after its help. */
  readonly helpText?: { readonly before?: string | undefined; readonly after?: string | undefined } | undefined
  /** Settings and methods that win over those of the `Help` in use. */
  readonly helpConfiguration?: Partial<IHelp> | undefined
}

/** The settings and methods of `Help`. To change some, extend `Help` or use `setHelpConfiguration`. */
export interface IHelp extends HelpStyles {
  /** List commands by name rather than as defined. */
  sortSubcommands: boolean
  /** List options by flag rather than as defined. */
  sortOptions: boolean
  /** List the options that a command inherits. */
  showGlobalOptions: boolean
  /** `'aligned'` lines up long names, keeps the order of definition, and gives notes in plain words. Default: `'classic'`. */
  layout?: 'classic' | 'aligned' | undefined
  /** A style hook for each note of the aligned layout, with its brackets. */
  styleNoteText?(text: string): string
  /** The subcommands to list, a built-in help command included. */
  visibleCommands(command: ICommandHelp): ICommandHelp[]
  /** The order of sorted options. */
  compareOptions(a: IOptionHelp, b: IOptionHelp): number
  /** The command's own options to list, a built-in help option included. */
  visibleOptions(command: ICommandHelp): IOptionHelp[]
  /** The inherited options to list. */
  visibleGlobalOptions(command: ICommandHelp): IOptionHelp[]
  /** The arguments to list: all, or none if there is nothing to say of any. */
  visibleArguments(command: ICommandHelp): IArgumentHelp[]
  /** The usage line, without its heading. */
  commandUsage(command: ICommandHelp): string
  /** The text under the usage line. */
  commandDescription(command: ICommandHelp): string
  /** A command's term in its parent's list. */
  subcommandTerm(command: ICommandHelp): string
  /** A command's description in its parent's list. */
  subcommandDescription(command: ICommandHelp): string
  /** An option's term. */
  optionTerm(option: IOptionHelp): string
  /** An option's description, followed by its type, choices, default, preset and variable. */
  optionDescription(option: IOptionHelp): string
  /** An argument's term. */
  argumentTerm(argument: IArgumentHelp): string
  /** An argument's description, followed by its type, choices, default and variable. */
  argumentDescription(argument: IArgumentHelp): string
  /** The width in columns. Default: the terminal's, or 80. */
  helpWidth: number | undefined
  /** Text is not wrapped into fewer columns than this. */
  minWidthToWrap: number
  /** Wrap the usage line too, and start a description on its own line where its term would leave too few columns. */
  fitWidth: boolean
  /** Takes the width of the output, unless `helpWidth` is set. */
  prepareContext(context: { helpWidth?: number | undefined }): void
  /** The whole help text. */
  formatHelp(command: ICommandHelp, helper?: IHelp): string
  /** The lines of one section; none if it has no items. */
  formatItemList(heading: string, items: string[], helper?: IHelp): string[]
  /** The visible items by heading. Headings come in the order in which `all` first uses them. */
  groupItems<Item>(all: readonly Item[], visible: readonly Item[], groupOf: (item: Item) => string): Map<string, Item[]>
  /** One term with its description beside it, wrapped. */
  formatItem(term: string, termWidth: number, description: string, helper?: IHelp): string
  /** One example. Its line is never wrapped, so that it can be copied. */
  formatExample(example: { line: string; description?: string | undefined }, helper?: IHelp): string
  /** The width of the column of terms. In the aligned layout, commands have a column of their own. */
  padWidth(command: ICommandHelp, helper?: IHelp): number
  /** The width of the longest argument term. */
  longestArgumentTermLength(command: ICommandHelp, helper?: IHelp): number
  /** The width of the longest term among the command's own options. */
  longestOptionTermLength(command: ICommandHelp, helper?: IHelp): number
  /** The width of the longest term among the inherited options. */
  longestGlobalOptionTermLength(command: ICommandHelp, helper?: IHelp): number
  /** The width of the longest subcommand term. */
  longestSubcommandTermLength(command: ICommandHelp, helper?: IHelp): number
  /** The columns that text takes in a terminal: two for CJK and emoji, none for colour codes. */
  displayWidth(text: string): number
  /** Whether a description has indented lines of its own, and so is left as it is. */
  preformatted(text: string): boolean
  /** Text wrapped to `width` columns. A word of ASCII is never split. */
  boxWrap(text: string, width: number): string
}

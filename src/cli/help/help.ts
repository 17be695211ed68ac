import { HelpContent, isAligned } from './content.js'
import type { IArgumentHelp, ICommandHelp, IHelp, IOptionHelp } from './types.js'
import { displayWidth } from './width.js'
import { hang, wrap } from './wrap.js'

// Help is a list of sections, each a heading over rows of a term and its description. The terms of all sections share one
// column. Where that would leave too little for descriptions, the column is narrowed, and a longer term gets a line of its own.

const INDENT = 2
const GAP = 2
const NARROWEST_TERM = 4
/** In the aligned layout, a description under its term starts beyond the dashes of a long name. */
const NARROWEST_ALIGNED_TERM = 6

const optionTerm = (help: IHelp, option: IOptionHelp): string => help.styleOptionTerm(help.optionTerm(option))
const argumentTerm = (help: IHelp, argument: IArgumentHelp): string =>
  help.styleArgumentTerm(help.argumentTerm(argument))
const commandTerm = (help: IHelp, command: ICommandHelp): string =>
  help.styleSubcommandTerm(help.subcommandTerm(command))

function widest<Item>(help: IHelp, items: Item[], termOf: (help: IHelp, item: Item) => string): number {
  return items.reduce((most, item) => Math.max(most, help.displayWidth(termOf(help, item))), 0)
}

/** Text as it is, set off by one empty line. */
const freeText = (text: string | undefined): string[] => (text ? [text.replace(/\r?\n$/, ''), ''] : [])

const widthOf = (help: IHelp): number => help.helpWidth ?? 80
const shouldFit = (help: IHelp): boolean => help.fitWidth && widthOf(help) >= help.minWidthToWrap

/** The widest column of terms that leaves enough for descriptions. */
const widestAllowed = (help: IHelp): number => widthOf(help) - INDENT - GAP - help.minWidthToWrap

/** In the aligned layout, a column is as wide as the terms that fit in it. If few do, descriptions go under their terms. */
function alignedWidth(help: IHelp, terms: string[]): number {
  const widths = terms.map((term) => help.displayWidth(term))
  const fitting = widths.filter(
    (width) => !shouldFit(help) || width <= Math.max(widestAllowed(help), widthOf(help) / 4),
  )
  const doMostFit = fitting.length * 3 >= widths.length * 2
  return doMostFit ? fitting.reduce((most, width) => Math.max(most, width), 0) : NARROWEST_ALIGNED_TERM
}

/** Wraps text that starts `indent` columns in, if lines are to fit. */
const fit = (help: IHelp, text: string, indent: number): string =>
  shouldFit(help)
    ? hang(
        wrap(text, widthOf(help) - indent, (piece) => help.displayWidth(piece), isAligned(help)),
        indent,
      )
    : text

/**
 * Lays out help from an `ICommandHelp`. Every step is a small method: override some in a subclass, or pass them to
 * `setHelpConfiguration`. A `helper` parameter is the instance to call back, by default this one.
 */
export class Help extends HelpContent implements IHelp {
  /** The width in columns. Default: the terminal's, or 80. */
  helpWidth: number | undefined = undefined
  /** Text is not wrapped into fewer columns than this. */
  minWidthToWrap = 40
  /** Wrap the usage line too, and start a description on its own line where its term would leave too few columns. */
  fitWidth = true

  /** Takes the width of the output, unless `helpWidth` is set. */
  prepareContext(context: { helpWidth?: number | undefined }): void {
    this.helpWidth ??= context.helpWidth ?? 80
  }

  /** The whole help text. */
  formatHelp(command: ICommandHelp, helper: IHelp = this): string {
    const termWidth = helper.padWidth(command, helper)
    const commandWidth = isAligned(helper)
      ? alignedWidth(
          helper,
          helper.visibleCommands(command).map((child) => commandTerm(helper, child)),
        )
      : termWidth
    const row = (term: string, description: string, width = termWidth): string =>
      helper.formatItem(term, width, description, helper)
    const argumentRow = (argument: IArgumentHelp): string =>
      row(argumentTerm(helper, argument), helper.styleArgumentDescription(helper.argumentDescription(argument)))
    const optionRow = (option: IOptionHelp): string =>
      row(optionTerm(helper, option), helper.styleOptionDescription(helper.optionDescription(option)))
    const commandRow = (child: ICommandHelp): string =>
      row(
        commandTerm(helper, child),
        helper.styleSubcommandDescription(helper.subcommandDescription(child)),
        commandWidth,
      )
    const sections = <Item extends { readonly group?: string | undefined }>(
      heading: string,
      all: readonly Item[] | undefined,
      visible: Item[],
      toRow: (item: Item) => string,
    ): string[] =>
      [...helper.groupItems(all ?? [], visible, (item) => item.group || heading)].flatMap(([title, items]) =>
        helper.formatItemList(title, items.map(toRow), helper),
      )

    const usage = fit(helper, helper.styleUsage(helper.commandUsage(command)), 'Usage: '.length)
    const description = helper.commandDescription(command)
    const examples = (command.examples ?? []).map((example) => helper.formatExample(example, helper))
    const constraints = (command.constraints ?? []).map(
      (text) => ' '.repeat(INDENT) + fit(helper, helper.styleDescriptionText(text), INDENT),
    )
    const { before, after } = command.helpText ?? {}
    return [
      ...freeText(before),
      `${helper.styleTitle('Usage:')} ${usage}`,
      '',
      ...(description ? [helper.boxWrap(helper.styleCommandDescription(description), widthOf(helper)), ''] : []),
      ...sections('Arguments:', command.arguments, helper.visibleArguments(command), argumentRow),
      ...sections('Options:', command.options, helper.visibleOptions(command), optionRow),
      ...helper.formatItemList('Global Options:', helper.visibleGlobalOptions(command).map(optionRow), helper),
      ...helper.formatItemList('Constraints:', constraints, helper),
      ...sections('Commands:', command.commands, helper.visibleCommands(command), commandRow),
      ...helper.formatItemList('Examples:', examples, helper),
      ...freeText(after),
    ].join('\n')
  }

  /** The lines of one section; none if it has no items. */
  formatItemList(heading: string, items: string[], helper: IHelp = this): string[] {
    return items.length > 0 ? [helper.styleTitle(heading), ...items, ''] : []
  }

  /** The visible items by heading. Headings come in the order in which `all` first uses them. */
  groupItems<Item>(
    all: readonly Item[],
    visible: readonly Item[],
    groupOf: (item: Item) => string,
  ): Map<string, Item[]> {
    const groups = new Map<string, Item[]>([...all, ...visible].map((item) => [groupOf(item), []]))
    for (const item of visible) groups.get(groupOf(item))?.push(item)
    return groups
  }

  /** One term with its description beside it, wrapped. */
  formatItem(term: string, termWidth: number, description: string, helper: IHelp = this): string {
    const margin = ' '.repeat(INDENT)
    const spare = termWidth - helper.displayWidth(term)
    const overflows = spare < 0 && shouldFit(helper)
    const head = margin + (overflows ? fit(helper, term, INDENT + GAP) : term)
    if (!description) return head
    const column = INDENT + termWidth + GAP
    const columnsLeft = widthOf(helper) - column
    const isCramped = columnsLeft < helper.minWidthToWrap
    const lead = overflows ? `\n${' '.repeat(column)}` : ' '.repeat(Math.max(spare, 0) + GAP)
    if (helper.preformatted(description) || (isCramped && !shouldFit(helper))) {
      return head + lead + hang(description, isAligned(helper) ? column : INDENT)
    }
    const text = isCramped ? fit(helper, description, column) : hang(helper.boxWrap(description, columnsLeft), column)
    return head + lead + text
  }

  /** One example. Its line is never wrapped, so that it can be copied. */
  formatExample(example: { line: string; description?: string | undefined }, helper: IHelp = this): string {
    const line = ' '.repeat(INDENT) + hang(example.line, INDENT)
    if (!example.description) return line
    const indent = INDENT + NARROWEST_TERM
    return `${line}\n${' '.repeat(indent)}${fit(helper, helper.styleDescriptionText(example.description), indent)}`
  }

  /** The width of the column of terms. In the aligned layout, commands have a column of their own. */
  padWidth(command: ICommandHelp, helper: IHelp = this): number {
    if (isAligned(helper)) {
      const options = [...helper.visibleOptions(command), ...helper.visibleGlobalOptions(command)]
      return alignedWidth(helper, [
        ...helper.visibleArguments(command).map((argument) => argumentTerm(helper, argument)),
        ...options.map((option) => optionTerm(helper, option)),
      ])
    }
    const longest = Math.max(
      helper.longestArgumentTermLength(command, helper),
      helper.longestOptionTermLength(command, helper),
      helper.longestGlobalOptionTermLength(command, helper),
      helper.longestSubcommandTermLength(command, helper),
    )
    if (!shouldFit(helper)) return longest
    const limit = Math.max(widestAllowed(helper), NARROWEST_TERM)
    return Math.min(longest, limit)
  }

  /** The width of the longest argument term. */
  longestArgumentTermLength(command: ICommandHelp, helper: IHelp = this): number {
    return widest(helper, helper.visibleArguments(command), argumentTerm)
  }

  /** The width of the longest term among the command's own options. */
  longestOptionTermLength(command: ICommandHelp, helper: IHelp = this): number {
    return widest(helper, helper.visibleOptions(command), optionTerm)
  }

  /** The width of the longest term among the inherited options. */
  longestGlobalOptionTermLength(command: ICommandHelp, helper: IHelp = this): number {
    return widest(helper, helper.visibleGlobalOptions(command), optionTerm)
  }

  /** The width of the longest subcommand term. */
  longestSubcommandTermLength(command: ICommandHelp, helper: IHelp = this): number {
    return widest(helper, helper.visibleCommands(command), commandTerm)
  }

  /** The columns that text takes in a terminal: two for CJK and emoji, none for colour codes. */
  displayWidth(text: string): number {
    return displayWidth(text)
  }

  /** Whether a description has indented lines of its own, and so is left as it is. */
  preformatted(text: string): boolean {
    return /\n[^\S\r\n]/.test(text)
  }

  /** Text wrapped to `width` columns. A word of ASCII is never split. */
  boxWrap(text: string, width: number): string {
    return width < this.minWidthToWrap ? text : wrap(text, width, (piece) => this.displayWidth(piece), isAligned(this))
  }
}

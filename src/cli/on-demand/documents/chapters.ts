import { escapeControls } from '../../../common/quote.js'
import type { ICommandHelp, IHelp } from '../../help/types.js'
import { stripAnsi } from '../../help/width.js'

/** A term and what is said of it. */
export interface Entry {
  term: string
  text: string
}

/** One command of a generated document, as plain text that a format has yet to escape. */
export interface Chapter {
  /** With the names of its parents. */
  title: string
  usage: string
  summary: string
  description: string
  sections: { heading: string; entries: Entry[] }[]
  /** Each as a sentence. */
  constraints: string[]
  examples: Entry[]
  /** The author's free text, with its layout. */
  before: string
  after: string
}

const cleanLines = (text: string): string =>
  stripAnsi(text)
    .split(/\r\n?|\n/)
    .map((line) => escapeControls(line.replaceAll('\t', ' ')).trimEnd())
    .join('\n')

const clean = (text: string): string => cleanLines(text).trim()

const laidOut = (text = ''): string => cleanLines(text).replace(/^\n+/, '').trimEnd()

const oneLine = (text: string): string => clean(text).replace(/\n+/g, ' ')

/** A chapter for the command and for each visible one below it, worded by `help`. */
export function chaptersOf(command: ICommandHelp, help: IHelp, above = ''): Chapter[] {
  const title = above + oneLine(command.name)
  const children = help.visibleCommands(command).filter((child) => child !== command.helpCommand)
  const sectionsOf = <Item extends { readonly group?: string | undefined }>(
    heading: string,
    items: Item[],
    entryOf: (item: Item) => [string, string],
  ): Chapter['sections'] =>
    [...help.groupItems(items, items, (item) => item.group || heading)].map(([group, members]) => ({
      heading: oneLine(group).replace(/:$/, '') || heading,
      entries: members.map(entryOf).map(([term, text]) => ({ term: oneLine(term), text: clean(text) })),
    }))
  const { before, after } = command.helpText ?? {}
  const chapter: Chapter = {
    title,
    usage: oneLine(help.commandUsage(command)),
    summary: clean(help.subcommandDescription(command)).split('\n')[0],
    description: clean(help.commandDescription(command) || (command.summary ?? '')),
    sections: [
      ...sectionsOf('Arguments', help.visibleArguments(command), (item) => [
        help.argumentTerm(item),
        help.argumentDescription(item),
      ]),
      ...sectionsOf('Options', help.visibleOptions(command), (item) => [
        help.optionTerm(item),
        help.optionDescription(item),
      ]),
      ...sectionsOf('Commands', children, (item) => [help.subcommandTerm(item), help.subcommandDescription(item)]),
    ],
    constraints: (command.constraints ?? []).map(oneLine),
    before: laidOut(before),
    after: laidOut(after),
    examples: (command.examples ?? []).map(({ line, description = '' }) => ({
      term: clean(line),
      text: clean(description),
    })),
  }
  return [chapter, ...children.flatMap((child) => chaptersOf(child, help, `${title} `))]
}

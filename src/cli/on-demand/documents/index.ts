// Loaded on demand, as one file of the build.
import { quote } from '../../../common/quote.js'
import type { JSONSchema } from '../../../common/standard-schema.js'
import type { ICommandHelp, IHelp } from '../../help/types.js'
import { checkerAt, type Path, versionOf } from '../../model/command.js'
import { isOption, type Option } from '../../model/params/param.js'
import type { findType } from '../../model/params/param-type.js'
import { chaptersOf } from './chapters.js'
import { toConfigSchema } from './config-schema.js'
import { toManPage } from './man.js'
import { toMarkdown } from './markdown.js'

/** A program whose lazy commands are loaded, and what this folder is handed in order to document it. */
export interface DocumentedProgram {
  path: Path
  withHelp<Result>(use: (command: ICommandHelp, help: IHelp) => Result): Result
  findType: typeof findType
  isConfigOption(option: Option, name: string): boolean
  refuse(problem: string): never
}

// The last second of the year 9999.
const LAST_EPOCH = 253_402_300_799

/** The date of `SOURCE_DATE_EPOCH`, or today's. A malformed one is refused, or a build would only seem reproducible. */
export function buildDate(epoch: string | undefined, { refuse }: DocumentedProgram): string {
  if (epoch && !(/^\d+$/.test(epoch) && Number(epoch) <= LAST_EPOCH)) {
    refuse(
      `renderManPage: SOURCE_DATE_EPOCH must be the seconds since 1970, as \`date +%s\` prints them; got ${quote(epoch)}.`,
    )
  }
  return new Date(epoch ? Number(epoch) * 1000 : Date.now()).toISOString().slice(0, 10)
}

export const markdownOf = ({ withHelp }: DocumentedProgram): string => toMarkdown(withHelp(chaptersOf))

export const manPageOf = ({ withHelp, path }: DocumentedProgram, date: string): string =>
  toManPage(withHelp(chaptersOf), { version: versionOf(path), date })

/** `fileOption` is the name of the option that names the config file. */
export const configSchemaOf = (program: DocumentedProgram, fileOption: string | undefined): JSONSchema =>
  toConfigSchema(program.path, {
    typeAt: (path, param, depth) => program.findType(param, checkerAt(path, depth)),
    namesFile: (param) => fileOption !== undefined && isOption(param) && program.isConfigOption(param, fileOption),
  })

// `--show-settings`. Loaded on demand, as one file of the build.
import { createMasker } from '../../../common/mask.js'
import { columnsOf } from '../../host/process.js'
import type { UsageIssue } from '../../parse/issues.js'
import type { Resolution } from '../../parse/resolve/slot.js'
import { type Row, rowsOf, type Surroundings, secretsToMask } from './rows.js'
import { textOf } from './text.js'

/** The answer, for people and for `--json`; or the issues for which there is none. */
export type Listing = { issues: UsageIssue[] } | { issues?: undefined; text: string; data: object[] }

const isAboutMissing = ({ code }: UsageIssue): boolean => code === 'missing_option' || code === 'missing_argument'

/** Tells where each option and argument got its value. A value that is missing is only shown. */
export function listSettings(resolution: Resolution, surroundings: Surroundings): Listing {
  const faults = resolution.issues.filter((issue) => !isAboutMissing(issue))
  if (faults.length > 0) return { issues: faults }
  const secrets = secretsToMask(resolution, surroundings)
  const rowsFor = (use: 'people' | 'strict'): Row[] => rowsOf(resolution, surroundings, createMasker(secrets, use))
  // That none of a constraint's members is given belongs to no row.
  const notes = resolution.issues.filter(({ option, argument }) => !option && !argument).map(({ message }) => message)
  const { found, stdout } = surroundings
  return {
    text: textOf(rowsFor('people'), notes, found?.absent ?? [], stdout.isTTY ? columnsOf(stdout) : undefined),
    data: rowsFor('strict').map(({ key, value = null, source = null, sourceName = null }) => ({
      key,
      value,
      source,
      origin: sourceName,
    })),
  }
}

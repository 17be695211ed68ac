import type { Masker } from '../../common/mask.js'
import type { ConfigReading } from '../on-demand/config/index.js'
import type { UsageIssue } from '../parse/issues.js'
import type { Slot } from '../parse/resolve/slot.js'
import type { Scan } from '../parse/scan/scan.js'

// How the runner answers a script or an agent, whose code is loaded on demand.

/** Something that the runner has to say. */
export type Report =
  | { type: 'globalHelp' | 'commandHelp' }
  | { type: 'version'; version: string | undefined }
  | { type: 'usageError'; issues: UsageIssue[] }
  | { type: 'unknownError'; error: unknown }

/** Answers a script or an agent, in place of all that the runner would print for a person. */
export interface Reporter {
  /** Builds the masker for what it reports. */
  masker(): Masker
  /** Issues come masked, and an error as it was thrown. */
  show(report: Report): void
  /** The values have been read, and the program's own code is next. It may return a promise, or throw. */
  begin?(options: Readonly<Record<string, unknown>>): unknown
  /** Takes the parsed result. What it throws is the run's failure. */
  result(value: unknown): void
  /** The run has come to `code`, and is about to let go of the process. It may return a promise. */
  end(code: number): unknown
}

/** How far a run has got. */
export interface Progress {
  /** The command line, as far as it has been read. */
  scanned?: Scan | undefined
  /** What the config files give. */
  config?: ConfigReading | undefined
  /** The options and arguments in scope, once their values are being read. */
  slots?: readonly Slot[] | undefined
  reporter?: Reporter | undefined
}

import { MASK, type Masker } from '../../../common/mask.js'
import { textsIn } from '../../../common/texts-in.js'
import type { ValueSource } from '../../host/context.js'
import type { Environment, OutputStream } from '../../host/process.js'
import { isOption, labelOf } from '../../model/params/param.js'
import { variablesOf } from '../../model/variables.js'
import { isShadowed } from '../../parse/resolve/complete-values.js'
import { defaultHolderOf, type Resolution, type Slot, spellingInUse } from '../../parse/resolve/slot.js'
import type { ConfigReading } from '../config/index.js'
import { toPlain } from './plain.js'

/** What a variable or a file has for a value. */
interface SourceValue {
  value: unknown
  sourceName: string
}

/** One option or argument, as JSON data in which no secret shows. */
export interface Row {
  key: string
  value: unknown
  source: ValueSource | undefined
  /** The flag, variable or file. */
  sourceName: string | undefined
  /** What lower sources have for it, the highest first. */
  overridden: SourceValue[]
  isMissing: boolean
  /** Whether its `defaultFrom` was not called, since something is missing. */
  isUncomputed: boolean
}

/** What the run has read besides the command line, and where it prints. */
export interface Surroundings {
  env: Environment
  found: ConfigReading | undefined
  stdout: OutputStream
  /** The texts of the run's secrets, from every source. */
  secrets: readonly string[]
}

function valuesBelowArgv({ scan }: Resolution, slot: Slot, { env, found }: Surroundings): SourceValue[] {
  const variables = [slot.param, ...slot.negations].flatMap((spelling) => variablesOf(scan.path, spelling, slot.depth))
  return [
    ...variables.filter((name) => env[name]).map((name) => ({ value: env[name], sourceName: name })),
    ...(found?.layers ?? []).flatMap(({ file, values }) => {
      const entry = values.get(slot.param)
      return entry ? { value: entry.verbatim ?? entry.data, sourceName: file } : []
    }),
  ]
}

function sourceNameOf(slot: Slot, { found }: Surroundings): string | undefined {
  if (slot.source === 'argv') return labelOf(spellingInUse(slot))
  return slot.source === 'config' ? found?.files[slot.configLayer] : slot.source && slot.sourceName
}

const isSecret = ({ param, negations }: Slot): boolean => [param, ...negations].some(({ secret }) => secret)

/** The run's secrets, and the text that each secret value would be shown as, which for an instance is its own to choose. */
export function secretsToMask({ slots }: Resolution, { secrets }: Surroundings): string[] {
  return [...secrets, ...textsIn(slots.filter(isSecret).map(({ value }) => toPlain(value, String)))]
}

/** A row for each option and argument, less the hidden ones that no source gave. `mask` is for a value that holds a secret. */
export function rowsOf(resolution: Resolution, surroundings: Surroundings, mask: Masker): Row[] {
  const { scan, issues } = resolution

  function rowOf(slot: Slot): Row {
    const { param, value } = slot
    const displayed = (data: unknown): unknown => (isSecret(slot) && data !== undefined ? MASK : toPlain(data, mask))
    const sourceName = sourceNameOf(slot, surroundings)
    const isUncomputed = !slot.source && !slot.isComputed && !!defaultHolderOf(scan, slot).defaultFrom
    const isMissing = issues.some((issue) =>
      isOption(param) ? issue.option === labelOf(param) : issue.argument === param.name,
    )
    // A default does not give what is required.
    const isSet = value !== undefined && !isUncomputed && !isMissing
    return {
      key: param.key,
      value: isSet ? displayed(value) : undefined,
      source: slot.source ?? (isSet ? 'default' : undefined),
      sourceName,
      overridden: valuesBelowArgv(resolution, slot, surroundings)
        .filter((lower) => lower.sourceName !== sourceName)
        .map((lower) => ({ ...lower, value: displayed(lower.value) })),
      isMissing,
      isUncomputed,
    }
  }

  return resolution.slots
    .filter((slot) => (!slot.param.hidden || slot.source) && !isShadowed(resolution, slot))
    .map(rowOf)
}

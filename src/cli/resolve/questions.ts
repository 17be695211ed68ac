import { copyOf, profileOf } from '../../jstc/internal.js'
import { showValue } from '../help/content.js'
import { missing, type UsageIssue } from '../parse/issues.js'
import { gathers, isOption, labelOf, type Option, tupleSizeOf, type Value } from '../values/value.js'
import { typeInUse } from '../values/value-type.js'
import { concludeValues, isRequired } from './conclude.js'
import { applyRelations } from './constraints.js'
import { defaultHolderOf, type Findings, isPassedOver, type Resolution, type Slot } from './slot.js'
import { takeText } from './sources.js'

// What prompts ask for, and what becomes of an answer. `prompt/` does the asking.

/** A value to ask for. */
export interface Question {
  /** The author's question, else the description, else the name. */
  text: string
  /** The option or argument, as messages call it. */
  label: string
  kind: 'flag' | 'choice' | 'text'
  choices: string[]
  /** What an empty answer gives, unless that is nothing or a secret. */
  shownDefault?: string
  secret: boolean
  /** Converts and checks an answer, and keeps it if there are no issues. An empty one takes the default. */
  answer(text: string): Promise<UsageIssue[]>
}

const promptOf = ({ value, negations }: Slot): Value['prompt'] =>
  value.prompt || negations.find(({ prompt }) => prompt)?.prompt

/** A copy of a resolution to try things on. */
const trialOf = (resolution: Resolution): Resolution => ({
  ...resolution,
  issues: [...resolution.issues],
  slots: resolution.slots.map((slot) => ({ ...slot })),
  isExcused: (slot) => !!promptOf(slot) && !isPassedOver(resolution.scan, slot),
})

/** Whether a slot still has no value, is implied none, and may get one. */
function isOpen(resolution: Resolution, slot: Slot): boolean {
  const trial = trialOf(resolution)
  const copy = trial.slots[resolution.slots.indexOf(slot)]
  const isRuledOut = applyRelations(trial)
  return !slot.origin && !copy.origin && !isPassedOver(resolution.scan, slot) && !isRuledOut?.(copy)
}

async function takeAnswer(resolution: Resolution, slot: Slot, text: string): Promise<UsageIssue[]> {
  const { defaultValue } = defaultHolderOf(resolution.scan, slot)
  if (text === '') {
    if (!isRequired(slot)) return []
    if (defaultValue === undefined) return [missing(slot.value, undefined)]
    Object.assign(slot, { origin: 'prompt', result: copyOf(defaultValue) })
    return []
  }
  const attempt: Slot = { ...slot, origin: 'prompt', source: undefined }
  const findings: Findings = { issues: [], pending: [], rejections: resolution.rejections }
  takeText(attempt, text, findings)
  for (const { done } of findings.pending) await done
  if (findings.issues.length === 0) Object.assign(slot, attempt)
  return findings.issues
}

function choicesOf({ value, checker }: Slot): string[] {
  if (value.secret || tupleSizeOf(value) || gathers(value)) return []
  const type = typeInUse(value, checker)
  const profile = type && profileOf(type)
  return (value.choices ?? (profile?.onlyLiterals ? profile.literals : [])).map(String)
}

function questionFor(resolution: Resolution, slot: Slot): Question {
  const { value } = slot
  const prompt = promptOf(slot)
  const isFlag = isOption(value) && value.takes === 'none' && !value.count
  const choices = isFlag ? [] : choicesOf(slot)
  const { defaultValue = isFlag && value.negate ? true : undefined } = defaultHolderOf(resolution.scan, slot)
  const isShown = defaultValue !== undefined && !value.secret
  return {
    text: typeof prompt === 'string' ? prompt : value.description || value.name,
    label: labelOf(value),
    kind: isFlag ? 'flag' : choices.length > 0 ? 'choice' : 'text',
    choices,
    ...(isShown && { shownDefault: typeof defaultValue === 'string' ? defaultValue : showValue(defaultValue) }),
    secret: !!value.secret,
    answer: (text) => takeAnswer(resolution, slot, text),
  }
}

function* questionsFor(resolution: Resolution, slots: readonly Slot[]): Generator<Question> {
  // An answer may imply a later value, or rule it out.
  for (const slot of slots) if (isOpen(resolution, slot)) yield questionFor(resolution, slot)
}

/** The questions for values that no source gave, in order of definition. There are none if the line has another problem. */
export function questionsOf(resolution: Resolution): Iterable<Question> | undefined {
  const prompted = resolution.scan.path.flatMap((model) => model.prompted)
  const slotOf = (value: Value): Slot | [] =>
    resolution.slots.find((slot) => slot.value === value || slot.negations.includes(value as Option)) ?? []
  const slots = [...new Set(prompted.flatMap(slotOf))].filter((slot) => isOpen(resolution, slot))
  if (slots.length === 0) return undefined
  const trial = trialOf(resolution)
  concludeValues(trial)
  return trial.issues.length === 0 ? questionsFor(resolution, slots) : undefined
}

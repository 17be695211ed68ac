import { readingsOf, type Wanted } from '../../common/from-text.js'
import { type Dictionary, getPrototypeOf, getterOf, hasOwn, isArray, toStringTag } from '../base/intrinsics.js'
import { isKeyed, isPlainObject } from '../builtins/brands.js'
import { isIsoInstant } from '../builtins/formats.js'
import { type Goal, layerGoal, type Steps } from '../explain/goal.js'
import { walkCarefully } from '../explain/walk.js'
import { choicesOf, wantedBy } from '../inspect/choices.js'
import type { Node, Union } from '../tree/node.js'
import { domainOf } from '../tree/survey.js'
import { adoptResult } from './assemble.js'
import { type Coercion, type Mode, modeOf } from './careful.js'
import { setKey } from './results.js'

// What the option `coerce` does.

interface Needs extends Wanted {
  /** Whether one value may stand for a list of one. */
  takesList: boolean
  /** Whether nothing but a list, or no value, will do. */
  needsList: boolean
  takesObject: boolean
  /** Found out when an empty text is first met. */
  takesEmptyText: boolean | undefined
}

const knownNeeds = /* @__PURE__ */ new WeakMap<Node, Needs>()

/** Whether these choices hold a list that is, some levels down, its own item. No wrapping would ever be enough. */
function nestsForEver(choices: Node[]): boolean {
  const itemsOf = (nodes: Node[]): Node[] =>
    choicesOf(nodes.flatMap((node) => (node.kind === 'list' ? (node.items[0] ?? node.rest ?? []) : [])))
  const inner = new Set(itemsOf(choices))
  for (const node of inner) for (const item of itemsOf([node])) inner.add(item)
  return choices.some((node) => node.kind === 'list' && inner.has(node))
}

function needsOf(node: Node): Needs {
  let needs = knownNeeds.get(node)
  if (needs) return needs
  const choices = choicesOf([node])
  const domains = choices.map(domainOf)
  const takesList = domains.includes('array') && !nestsForEver(choices)
  needs = {
    ...wantedBy(choices),
    takesList,
    needsList:
      takesList && domains.every((domain) => domain === 'array' || domain === 'null' || domain === 'undefined'),
    takesObject: domains.includes('object') || choices.some((choice) => choice.kind === 'leaf' && choice.foreign),
    takesEmptyText: undefined,
  }
  knownNeeds.set(node, needs)
  return needs
}

// Told by the tag, since merely naming `FormData` makes Node load its HTTP client.
function isEntryList(value: unknown): value is object {
  if (!isKeyed(value) || isPlainObject(value) || getterOf(value, toStringTag)) return false
  const tag = (value as Dictionary)[toStringTag]
  return tag === 'URLSearchParams' || tag === 'FormData'
}

/** A `URLSearchParams` or `FormData` as an object, with repeated keys as lists. */
function objectOf(entries: object): object {
  const fields: Dictionary = {}
  getPrototypeOf(entries).forEach.call(entries, (entry: string | { name: string; size: number }, key: string) => {
    // A browser sends a nameless, empty file for a file input that was left alone.
    if (typeof entry !== 'string' && !entry.name && entry.size === 0) return
    if (!hasOwn(fields, key)) setKey(fields, key, entry)
    else if (isArray(fields[key])) fields[key].push(entry)
    else setKey(fields, key, [fields[key], entry])
  })
  return fields
}

function* readingSteps(goal: Goal, readings: unknown[], mode: Mode): Steps {
  const settled = modeOf(mode, mode.countsDrops, true)
  const attempt = (reading: unknown, loud: boolean): Goal => ({
    ...layerGoal(goal, goal.node, loud, settled),
    value: reading,
  })
  for (let index = 0; readings.length > 1 && index < readings.length; index++) {
    const quiet = attempt(readings[index], false)
    if (yield quiet) return adoptResult(goal, quiet)
  }
  if (readings.length > 1 && !goal.loud) return false
  const likeliest = attempt(readings[0], goal.loud)
  return (yield likeliest) && adoptResult(goal, likeliest)
}

export const COERCION: Coercion = {
  stepsOf: (goal, node, mode) => readingSteps(goal, COERCION.readingsOf(node, goal.value) ?? [goal.value], mode),

  readingsOf(node, value) {
    if (value === undefined || value === null || isArray(value)) return undefined
    const needs = needsOf(node)
    if (needs.needsList) return [[value]]
    const asItself = typeof value === 'string' ? readingsOf(value, needs, isIsoInstant) : undefined
    if (needs.takesObject && isEntryList(value))
      return needs.domains.has(undefined) ? [objectOf(value), value] : [objectOf(value)]
    return needs.takesList ? [...(asItself ?? [value]), [value]] : asItself
  },

  isBlank(plan, node, value) {
    if (value !== '') return false
    const needs = needsOf(node)
    needs.takesEmptyText ??= walkCarefully(plan, node, '')
    return !needs.takesEmptyText
  },

  memberOf({ tagged }: Union, text) {
    const readings = readingsOf(text, { domains: new Set([undefined]), literals: [] }, isIsoInstant)
    return tagged?.get(readings.find((reading) => tagged.has(reading)))
  },
}

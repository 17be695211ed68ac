import { readBoolean } from '../../../common/from-text.js'
import { isArray } from '../../base/intrinsics.js'
import type { Node } from '../../definition/tree/node.js'
import { domainOf, reaches } from '../../definition/tree/survey.js'
import { defaultNodeOf, type Plan } from '../../plan/link.js'
import { chainOf, choicesOf, layersThroughTypes, nestedOf } from '../../plan/queries.js'
import type { Coercion } from '../mode.js'
import { walkCarefully } from '../walk/walk.js'
import { isBlank, takesAbsence, takesEmptyText } from './blanks.js'
import { COERCION, readingsOfValue } from './coercion.js'
import { withoutItems } from './lists.js'
import { choicesInside, deepChoicesOf, needsOf } from './needs.js'

// What `coerce: 'form'` adds to coercion: all that a browser or a form library means without saying it. Each rule is
// one more reading of a value, so the tiers know none of them.
//
//   nothing, for a required box, list or group     false, [] or {}
//   nothing, for a tag                             false
//   empty text, where `null` is allowed            null
//   empty text, where a rule has words for it      itself, so that the rule speaks
//   several values, for a box                      the last
//   false, for a list of anything but booleans     []
//   a list with blank items                        the list without them
//   text with CRLF                                 the text with LF

/** What a node is in a form, if it is only that. */
type Control = 'box' | 'list' | 'group'

/** What the rules of a form need to know of a node. */
interface FormNeeds {
  /** What it is, leaving `null` and `undefined` aside. */
  control: Control | undefined
  /** Whether that control can be left with nothing to send, and still mean something. */
  mayBeUnsent: boolean
  takesNull: boolean
  /** Whether a nested parser is among its choices. That one reads the value by its own options. */
  defers: boolean
  /** These two run users' code, so they are found out when a value first calls for them. */
  wordsEmptyText: boolean | undefined
  takesFalseItem: boolean | undefined
}

const knownFormNeeds = /* @__PURE__ */ new WeakMap<Node, FormNeeds>()

const CONTROLS: Record<string, Control | undefined> = { boolean: 'box', array: 'list', object: 'group' }

/** The choices of the keys that a group must have, and that `{}` would therefore be asked for in turn. */
function requiredChoicesIn(node: Node): Node[] {
  if (node.kind !== 'shape') return []
  const required = node.fields.filter(({ optional, absence }) => !optional && absence !== 'filled')
  return required.map(({ of }) => deepChoicesOf([of])).flatMap((choices) => (allowsNull(choices) ? [] : choices))
}

function allowsNull(choices: Node[]): boolean {
  return choices.some((choice) => domainOf(choice) === 'null')
}

/** Whether a group requires itself at some depth, so that reading it as `{}` would never end. */
function requiresItself(group: Node): boolean {
  return requiredChoicesIn(group).some((inner) => reaches(inner, requiredChoicesIn, (node) => node === group))
}

/** Tells whether a control means something when it sends nothing. A box that must be `true`, or a pair, is missing. */
function mayBeUnsent(control: Control | undefined, choices: Node[]): boolean {
  if (control === 'box') return choices.some((choice) => choice.kind === 'leaf' && choice.test(false))
  if (control === 'list')
    return choices.some((choice) => (choice.kind === 'list' ? choice.required === 0 : domainOf(choice) === 'array'))
  return control === 'group' && !allowsNull(choices) && !choices.some(requiresItself)
}

function formNeedsOf(node: Node): FormNeeds {
  const known = knownFormNeeds.get(node)
  if (known) return known
  const choices = choicesOf([node])
  const domains = [...needsOf(node).domains].filter((domain) => domain !== 'null' && domain !== 'undefined')
  const control = domains.length === 1 && domains[0] ? CONTROLS[domains[0]] : undefined
  const needs: FormNeeds = {
    control,
    mayBeUnsent: mayBeUnsent(control, choices),
    takesNull: allowsNull(choices),
    defers: choices.some((choice) => nestedOf(choice)),
    wordsEmptyText: undefined,
    takesFalseItem: undefined,
  }
  knownFormNeeds.set(node, needs)
  return needs
}

/** Tells whether empty text reaches a rule that has a message, or another library's schema, which words its own. */
function wordsEmptyText(plan: Plan, root: Node): boolean {
  const layersIn = (node: Node): readonly Node[] =>
    node.kind === 'effect' && node.output && takesEmptyText(plan, node.of)
      ? [node.of, node.output]
      : layersThroughTypes(node)
  function hasWords(node: Node): boolean {
    if (node.kind === 'leaf') return !!node.foreign && !node.foreign.nested
    if (node.kind !== 'effect' || node.action.builder !== 'refine') return false
    return node.action.hasCustomMessage && takesEmptyText(plan, node.of)
  }
  const needs = formNeedsOf(root)
  // As the item of a list, it might pass.
  needs.wordsEmptyText ??=
    !needsOf(root).takesList &&
    reaches(root, layersIn, hasWords) &&
    !takesEmptyText(plan, root) &&
    !takesAbsence(plan, root)
  return needs.wordsEmptyText
}

function takesFalseItem(plan: Plan, node: Node): boolean {
  const needs = formNeedsOf(node)
  const { lists } = needsOf(node)
  // The keyword `array` takes any item.
  needs.takesFalseItem ??=
    lists.length === 0 || [...choicesInside(lists)].some((choice) => walkCarefully(plan, choice, false))
  return needs.takesFalseItem
}

/** The value that counts for a node: of several for a box, the last. */
function lastIfBox({ protection }: Plan, node: Node, value: unknown): unknown {
  if (!isArray(value) || formNeedsOf(node).control !== 'box') return value
  return value.length > 0 ? protection.readItem(value, value.length - 1) : ''
}

/** Whether empty text clears a node's value, which is to say that it stands for `null`. */
function isClearedBy(plan: Plan, node: Node, value: unknown): boolean {
  return value === '' && formNeedsOf(node).takesNull && !takesEmptyText(plan, node)
}

function isBlankInForm(plan: Plan, node: Node, sent: unknown): boolean {
  const value = lastIfBox(plan, node, sent)
  return isBlank(plan, node, value) && !isClearedBy(plan, node, value)
}

/** Makes what stands for a value that is absent; `undefined` if nothing does, or if the node has a default. */
function standInFor(plan: Plan, node: Node): unknown {
  const { control, mayBeUnsent } = formNeedsOf(node)
  if (!mayBeUnsent) return wordsEmptyText(plan, node) ? '' : undefined
  if (defaultNodeOf(node)) return undefined
  return control === 'box' ? false : control === 'list' ? [] : {}
}

/** Drops the items that are blank for every list of a node, apart from those at a tuple's fixed positions. */
function withoutBlankItems(plan: Plan, node: Node, list: unknown[]): unknown[] {
  const { lists, domains } = needsOf(node)
  if (lists.length === 0 || domains.has(undefined)) return list
  const isDropped = (item: unknown, position: number): boolean =>
    item === '' &&
    lists.every(
      ({ items, rest }) => position >= items.length && rest && isBlankInForm(plan, rest, item) && !defaultNodeOf(rest),
    )
  return withoutItems(list, isDropped)
}

function withLineFeeds(text: string): string {
  return text.replaceAll('\r\n', '\n')
}

/** Coercion for `coerce: 'form'`. */
export const FORM_COERCION: Coercion = /* @__PURE__ */ (() => ({
  ...COERCION,
  isForm: true,
  isBlank: isBlankInForm,

  fills(plan, node, wasBlank) {
    const nested = nestedOf(chainOf(node).at(-1) as Node)
    if (nested) {
      const inner = nested.link().plan
      return !!nested.parser?.settings.coercion?.fills(inner, inner.root, wasBlank)
    }
    const standIn = standInFor(plan, node)
    return standIn === '' ? wasBlank : standIn !== undefined
  },

  tagsIn(tag, protection) {
    const last = isArray(tag) ? protection.readItem(tag, tag.length - 1) : tag
    if (last === undefined || last === '') return [false]
    if (isArray(tag)) return [typeof last === 'string' ? readBoolean(last) : last === true || undefined]
    return COERCION.tagsIn(typeof tag === 'string' ? withLineFeeds(tag) : tag, protection)
  },

  readingsOf(plan, node, sent, unknownKeys) {
    if (sent === undefined) {
      const standIn = standInFor(plan, node)
      return standIn === undefined ? undefined : [standIn]
    }
    const value = lastIfBox(plan, node, sent)
    if (isClearedBy(plan, node, value)) return [null]
    const needs = needsOf(node)
    if (value === false && needs.takesList && !takesFalseItem(plan, node)) return needs.needsList ? [[]] : [false, []]
    const readings = readingsOfValue(plan, node, value, unknownKeys, true) ?? [value]
    const isRewritten =
      typeof value === 'string' &&
      value.includes('\r\n') &&
      !formNeedsOf(node).defers &&
      !needs.literals.includes(value)
    const asMeant = readings.map((reading) => {
      if (isArray(reading)) return withoutBlankItems(plan, node, reading)
      return isRewritten && reading === value ? withLineFeeds(value) : reading
    })
    return asMeant.length === 1 && asMeant[0] === sent ? undefined : asMeant
  },
}))()

import { z } from 'zod'

// The reference model: what a definition means, as one plain recursive function with no tiers, meter or cache. A
// definition is written here as a tagged array, which `specs.ts` turns into the package's words and into zod's.
//
//   ['leaf', name]                 ['shape', { key: [spec, isOptional] }, { exact, rest }]
//   ['list', item]   ['set', item] ['record', key, value]       ['tuple', ...items]
//   ['union', ...members]          ['firstOf', ...members]      ['allOf', ...members]
//   ['default', spec, value]       ['fallback', spec, value]    ['refine', spec, predicate]   ['rules', spec, predicate]
//   ['transform', spec, fn]        ['parser', spec, options]    ['type', spec]                ['zod', schema]

export const LEAVES = {
  string: (value) => typeof value === 'string',
  number: (value) => typeof value === 'number',
  boolean: (value) => typeof value === 'boolean',
  null: (value) => value === null,
  unknown: () => true,
  1: (value) => value === 1,
  2: (value) => value === 2,
  true: (value) => value === true,
  false: (value) => value === false,
  'string(1..3)': (value) => typeof value === 'string' && value.length >= 1 && value.length <= 3,
}
const LITERALS = { 1: 1, 2: 2, true: true, false: false }

const isKeyed = (value) => typeof value === 'object' && value !== null && !Array.isArray(value)
const isPlain = (value) => isKeyed(value) && !(value instanceof Set)
const isList = ([kind]) => kind === 'list' || kind === 'tuple'
const sum = (numbers) => numbers.reduce((total, number) => total + number, 0)

/** The specs that the same value is held against. */
function layers([kind, ...args]) {
  if (['union', 'firstOf', 'allOf'].includes(kind)) return args
  return ['default', 'fallback', 'refine', 'rules', 'transform', 'type'].includes(kind) ? [args[0]] : []
}
const ends = (spec) => (layers(spec).length > 0 ? layers(spec).flatMap(ends) : [spec])

/** Whether a spec has a default or a fallback of this package for its whole value, also inside a parser. */
function hasOwnDefault(spec) {
  if (spec[0] === 'default' || spec[0] === 'fallback') return true
  return (spec[0] === 'parser' ? [spec[1]] : layers(spec)).some((layer) => hasOwnDefault(layer))
}

/** A key may be absent if something stands in for it. Another schema is asked only about a key that is required. */
export function fills(spec, isOptional) {
  if (spec[0] === 'default' || spec[0] === 'fallback') return true
  if (spec[0] === 'parser' || spec[0] === 'zod')
    return !isOptional && !!parse(spec, undefined) && (hasOwnDefault(spec) || !parse(spec, Symbol()))
  return layers(spec).some((layer) => fills(layer, isOptional || spec[0] === 'type'))
}

// An outcome is `undefined` for a failure. Otherwise it has the `value`, whether users' code `converted` it, the outcomes
// of its `parts` by their key in the input, and the keys that it `dropped`, if it is a shape that could drop any.
const passed = (value, more = {}) => ({ value, converted: false, parts: new Map(), dropped: undefined, ...more })
const countDropped = ({ dropped = [], parts }) => dropped.length + sum([...parts.values()].map(countDropped))

function shape([, fields, { exact, rest } = {}], input, options) {
  if (!isKeyed(input)) return
  const value = {}
  const parts = new Map()
  const others = Object.keys(input).filter((key) => !(key in fields))
  for (const [key, [spec, isOptional]] of [
    ...Object.entries(fields),
    ...(rest ? others.map((key) => [key, [rest]]) : []),
  ]) {
    // Under an optional key, a nested parser that coerces has a say in what is blank, and leaves no trace of it.
    const leadsToCoercion = ends(spec).some(([kind, , settings]) => kind === 'parser' && settings?.coerce)
    if (isOptional && !fills(spec, true) && leadsToCoercion && input[key] === '' && !parse(spec, '')) continue
    const isBlank = isBlankFor(spec, input[key], options)
    const given = isBlank ? undefined : input[key]
    const isFilled = key in fields && fills(spec, isOptional)
    const isSkipped = given === undefined && !isFilled && (isOptional || (isBlank && !(key in fields)))
    const isMissing = !isSkipped && !isFilled && (isBlank || !(key in input))
    if (isMissing && !(options.coerce === 'form' && isImplied(spec))) return
    const part = isSkipped ? passed(undefined) : parsePart(spec, given, options)
    if (!part) return
    parts.set(key, part)
    if (part.value !== undefined || given !== undefined || (key in input && !options.coerce)) value[key] = part.value
  }
  if (rest) return passed(value, { parts })
  if (others.length > 0 && (exact || options.unknownKeys === 'refuse')) return
  if (options.unknownKeys === 'keep') for (const key of others) value[key] = input[key]
  return passed(value, { parts, dropped: options.unknownKeys === 'keep' ? [] : others, named: Object.keys(fields) })
}

function items(specAt, inputs, options) {
  const parts = inputs.map((item, index) => parseWhole(specAt(index), item, options))
  if (parts.includes(undefined)) return
  return passed(
    parts.map(({ value }) => value),
    { parts: new Map(parts.entries()) },
  )
}

/** How many items a list or a tuple needs. A tuple's last ones may be left out if they have defaults. */
const leastLengthOf = ([kind, ...specs]) =>
  kind === 'tuple' ? specs.findLastIndex((spec) => !hasOwnDefault(spec)) + 1 : 0

function tuple(spec, input, options) {
  const specs = spec.slice(1)
  if (!Array.isArray(input) || input.length < leastLengthOf(spec) || input.length > specs.length) return
  return items(
    (index) => specs[index],
    specs.map((_, index) => input[index]),
    options,
  )
}

function record([, keySpec, spec], input, options) {
  if (!isPlain(input)) return
  const outcome = passed({}, { isRecord: true, newKeys: new Map() })
  for (const [key, item] of Object.entries(input)) {
    const name = parse(keySpec, key, { ...options, coerce: false })
    const part = isBlankFor(spec, item, options) ? passed(undefined) : parsePart(spec, item, options)
    if (!name || !part) return
    outcome.parts.set(key, part)
    if (typeof name.value === 'string' && name.value !== key) outcome.newKeys.set(key, name.value)
    const isAbsent =
      options.coerce && part.value === undefined && (item === undefined || isBlankFor(spec, item, options))
    if (!isAbsent) outcome.value[typeof name.value === 'string' ? name.value : key] = part.value
  }
  return outcome
}

/** The literal that a member asks for at `tag`. */
function tagOf(member) {
  if (['refine', 'rules', 'transform'].includes(member[0])) return tagOf(member[1])
  const [spec, isOptional] = (member[0] === 'shape' && member[1].tag) || []
  return spec?.[0] === 'leaf' && !isOptional ? LITERALS[spec[1]] : undefined
}

/** Another checker's type counts as one that may, whatever it holds. */
function mayDropKeys(spec) {
  if (spec[0] !== 'type' && layers(spec).length > 0) return layers(spec).some(mayDropKeys)
  return !['leaf', 'parser', 'zod'].includes(spec[0])
}

function union(spec, input, options) {
  const flatten = (member) => (member[0] === spec[0] ? member.slice(1).flatMap(flatten) : [member])
  const members = flatten(spec)
  const tagged = members.filter(
    (member) => tagOf(member) !== undefined && members.filter((other) => tagOf(other) === tagOf(member)).length === 1,
  )
  let best: object
  for (const member of tagged.length > 1 && spec[0] === 'union' ? tagged : []) best ??= parse(member, input, options)
  if (best) return best
  for (const member of members) {
    const mayDrop = mayDropKeys(member)
    if (best && (spec[0] === 'firstOf' || !mayDrop || typeof input !== 'object')) continue
    const outcome = parse(member, input, options)
    if (outcome && (!best || countDropped(outcome) < countDropped(best))) best = outcome
  }
  return best
}

/** Thrown where users' code has moved rows under an `allOf`. The laws in the tests say what happens then. */
export class MovedRows extends Error {}

/** Where one member converts the keys of a record, the input's and the other's entries follow, unless it lists them. */
function withNewKeys(input, left, right) {
  const leader = right.newKeys?.size ? right : left
  const newKeyOf = (key) => leader.newKeys.get(key) ?? key
  const rekeyed = (entries, keyFor) => [...entries].map(([key, part]) => [keyFor(key), part])
  const follow = (side) => {
    const moves = new Map(Object.keys(input).map((key) => [side.newKeys?.get(key) ?? key, newKeyOf(key)]))
    const keyFor = (key) => (side === leader || side.named?.includes(key) ? key : (moves.get(key) ?? key))
    const parts = new Map(rekeyed(side.parts, (key) => (side.named?.includes(key) ? key : newKeyOf(key))))
    return {
      ...side,
      value: Object.fromEntries(rekeyed(Object.entries(side.value), keyFor)),
      parts,
      newKeys: undefined,
    }
  }
  return [Object.fromEntries(rekeyed(Object.entries(input), newKeyOf)), follow(left), follow(right)]
}

function merge(input, left, right, isLeftConverted = false, isRightConverted = false) {
  const [ours, theirs] = [left.value, right.value]
  const converted = [isLeftConverted || left.converted, isRightConverted || right.converted]
  const partOf = (side, key, value) => ({ ...(side.parts.get(key) ?? passed()), value })
  const mergeAt = (key, given, a, b) => merge(given, partOf(left, key, a), partOf(right, key, b), ...converted).value
  const outcome = (value) => ({ ...combine(left, right), value })
  if (ours === theirs || theirs === input) return outcome(ours)
  if (ours === input) return outcome(theirs)
  if (isPlain(ours) && isPlain(theirs)) {
    if (left.newKeys?.size || right.newKeys?.size)
      return outcome(merge(...withNewKeys(input, left, right), ...converted).value)
    const given = isKeyed(input) ? input : {}
    const gaveUp = (side, other, key) => given[key] !== undefined && side.isRecord && !other.named?.includes(key)
    const value = {}
    for (const key of new Set([...Object.keys(ours), ...Object.keys(theirs)])) {
      if (key in ours && key in theirs) value[key] = mergeAt(key, given[key], ours[key], theirs[key])
      else if (key in ours ? !(converted[1] && gaveUp(right, left, key)) : !(converted[0] && gaveUp(left, right, key)))
        value[key] = key in ours ? ours[key] : theirs[key]
    }
    return outcome(value)
  }
  if ((Array.isArray(ours) && Array.isArray(theirs)) || (ours instanceof Set && theirs instanceof Set)) {
    const [rows, others] = [[...ours], [...theirs]]
    if (converted.includes(true) || rows.length !== others.length) throw new MovedRows()
    const given = Array.isArray(input) || input instanceof Set ? [...input] : rows.map(() => input)
    const merged = rows.map((row, index) => mergeAt(index, given[index], row, others[index]))
    return outcome(Array.isArray(ours) ? merged : new Set(merged))
  }
  return outcome(converted[0] && !converted[1] ? ours : theirs)
}

/** What two members know of one value together. A key is dropped only if neither took it in. */
function combine(left, right) {
  const parts = new Map([...left.parts, ...right.parts])
  for (const [key, part] of left.parts) if (right.parts.has(key)) parts.set(key, combine(part, right.parts.get(key)))
  const dropped = (left.dropped ?? right.dropped)?.filter((key) => !parts.has(key))
  const named = [...(left.named ?? []), ...(right.named ?? [])]
  return passed(right.value, {
    converted: left.converted || right.converted,
    parts,
    dropped,
    named,
    isRecord: left.isRecord || right.isRecord,
    newKeys: right.newKeys?.size ? right.newKeys : left.newKeys,
  })
}

function allOf([, ...members], input, options) {
  const lenient = { ...options, unknownKeys: options.unknownKeys === 'keep' ? 'keep' : 'strip' }
  const outcomes = members.map((member) => parse(member, input, lenient))
  if (outcomes.includes(undefined)) return
  if (options.unknownKeys === 'refuse' && countDropped(outcomes.reduce(combine)) > 0) return
  return outcomes.reduce((left, right) => merge(input, left, right))
}

/** The outcome of another schema, whose inside is unknown: it took in whatever it gave. */
function opaque(value, input) {
  const keys = value !== input && typeof value === 'object' && value !== null ? Object.keys(value) : []
  const parts = keys.map((key) => [Array.isArray(value) ? +key : key, opaque(value[key])])
  return passed(value, { converted: true, parts: new Map(parts), named: keys })
}

export function parse(spec, input, options = {}) {
  const [kind, inner, argument] = spec
  switch (kind) {
    case 'leaf':
      return LEAVES[inner](input) ? passed(input) : undefined
    case 'shape':
      return shape(spec, input, options)
    case 'list':
      return Array.isArray(input) ? items(() => inner, input, options) : undefined
    case 'tuple':
      return tuple(spec, input, options)
    case 'set': {
      const outcome = input instanceof Set && items(() => inner, [...input], options)
      return outcome ? { ...outcome, value: new Set(outcome.value) } : undefined
    }
    case 'record':
      return record(spec, input, options)
    case 'union':
    case 'firstOf':
      return union(spec, input, options)
    case 'allOf':
      return allOf(spec, input, options)
    case 'default':
      return parse(inner, input === undefined ? structuredClone(argument) : input, options)
    case 'fallback':
      return (
        parse(inner, input, options) ??
        passed(parse(inner, structuredClone(argument), options).value, { converted: true })
      )
    case 'refine':
    case 'rules': {
      const outcome = parse(inner, input, options)
      return outcome && argument(outcome.value) ? outcome : undefined
    }
    case 'transform': {
      const outcome = parse(inner, input, options)
      return outcome && { ...outcome, value: argument(outcome.value), converted: true }
    }
    case 'type':
      return parse(inner, input, options)
    case 'parser': {
      const outcome = parseWhole(inner, input, argument ?? {})
      return outcome && opaque(outcome.value, input)
    }
    case 'zod': {
      const { success, data } = z.safeParse(inner, input)
      return success ? opaque(data, input) : undefined
    }
  }
}

/** What `deepPartial` makes of a spec of shapes, records, lists and defaults. */
export function patchOf(spec) {
  const [kind, inner, argument] = spec
  if (kind === 'record') return [kind, inner, patchOf(argument)]
  if (kind === 'default') return [kind, patchOf(inner), argument]
  if (kind !== 'shape') return spec
  const withoutDefault = (of) => (of[0] === 'default' ? withoutDefault(of[1]) : of)
  const fields = Object.entries(inner).map(([key, [of]]) => [key, [patchOf(withoutDefault(of)), true]])
  return [kind, Object.fromEntries(fields), argument]
}

/** The entries that a form sends for a value: each leaf under the name that `spell` makes of its path. */
export function formEntriesOf(value, spell, path = []) {
  if (typeof value !== 'object') return [[spell(path), `${value}`]]
  return Object.entries(value).flatMap(([key, part]) =>
    formEntriesOf(part, spell, [...path, Array.isArray(value) ? +key : key]),
  )
}

// Coercion of text. That of objects, which only forms and queries need, has tests of its own.

function isBlankFor(spec, input, { coerce }) {
  if (coerce === 'form') return lastIfBox(spec, input) === '' && !parse(spec, '') && !allowsNull(spec)
  return !!coerce && input === '' && !parse(spec, '')
}

function readingsOf(spec, input) {
  const choices = ends(spec)
  const wants = (...names) => choices.some(([kind, name]) => kind === 'leaf' && names.includes(name))
  const isOpen = wants('unknown') || choices.some(([kind]) => kind === 'parser' || kind === 'zod')
  if (input === undefined || typeof input === 'object') return [input]
  const inList = choices.some(isList) ? [[input]] : []
  if (choices.every((end) => isList(end) || end[1] === 'null') && inList.length > 0) return inList
  if (typeof input !== 'string') return [input, ...inList]
  const number = /^\d+$/.test(input) ? [+input] : []
  const boolean = { 0: [false], 1: [true], true: [true] }[input] ?? []
  const asked = [...(wants('number', '1', '2') ? number : []), ...(wants('boolean', 'true', 'false') ? boolean : [])]
  return [...asked, input, ...(isOpen ? [...number, ...number.map(BigInt), ...boolean] : []), ...inList]
}

// What `coerce: 'form'` adds. Which message a blank field gets is left out, since the model has only verdicts.

const isLeaf = ([kind, name], ...names) => kind === 'leaf' && names.includes(name)
const allowsNull = (spec) => ends(spec).some((end) => isLeaf(end, 'null'))

/** Whether all that a spec asks for, apart from `null`, passes a test. */
function isOnly(spec, test) {
  const asked = ends(spec).filter((end) => !isLeaf(end, 'null'))
  return asked.length > 0 && asked.every(test)
}

const isBox = (spec) => isOnly(spec, (end) => isLeaf(end, 'boolean', 'true', 'false'))
const lastIfBox = (spec, input) =>
  Array.isArray(input) && isBox(spec) ? (input.length > 0 ? input.at(-1) : '') : input

/** What a form means by sending nothing. */
function unsent(spec) {
  if (fills(spec, true)) return undefined
  if (isBox(spec)) return isOnly(spec, (end) => isLeaf(end, 'true')) ? undefined : false
  if (isOnly(spec, isList)) return ends(spec).some((end) => isList(end) && leastLengthOf(end) === 0) ? [] : undefined
  if (isOnly(spec, ([kind]) => kind === 'shape' || kind === 'record') && !allowsNull(spec)) return {}
}

/** Whether a required key needs no value. A nested parser goes by its own options. */
function isImplied(spec) {
  if (spec[0] === 'parser') return spec[2]?.coerce === 'form' && isImplied(spec[1])
  return unsent(spec) !== undefined || (layers(spec).length === 1 && isImplied(layers(spec)[0]))
}

/** The specs of a list's items, and of theirs, also inside a nested parser. */
function itemEnds(spec) {
  const inside = (end) => (end[0] === 'parser' ? ends(end[1]).flatMap(inside) : [end, ...itemEnds(end)])
  return ends(spec).flatMap((end) => (isList(end) ? ends(end[1]).flatMap(inside) : []))
}

function formReadingsOf(spec, sent) {
  if (sent === undefined) return [unsent(spec)]
  const input = lastIfBox(spec, sent)
  if (input === '' && allowsNull(spec) && !parse(spec, '')) return [null]
  const choices = ends(spec)
  const lists = choices.filter(isList)
  if (input === false && lists.length > 0 && !itemEnds(spec).some((end) => parse(end, false))) {
    return isOnly(spec, isList) ? [[]] : [false, []]
  }
  const isOpen = choices.some((end) => isLeaf(end, 'unknown') || end[0] === 'parser' || end[0] === 'zod')
  const dropsBlanks =
    lists.length > 0 &&
    !isOpen &&
    lists.every(([kind, item]) => kind === 'list' && isBlankFor(item, '', { coerce: 'form' }) && !fills(item, true))
  const keepsText = choices.some(([kind]) => kind === 'parser')
  return readingsOf(spec, input).map((reading) => {
    if (Array.isArray(reading)) return dropsBlanks ? reading.filter((item) => item !== '') : reading
    return typeof reading === 'string' && !keepsText ? reading.replaceAll('\r\n', '\n') : reading
  })
}

function acceptsAnything(spec) {
  if (spec[0] === 'parser') return acceptsAnything(spec[1])
  if (spec[0] === 'leaf') return spec[1] === 'unknown'
  return (
    spec[0] === 'fallback' || (!['refine', 'rules', 'allOf'].includes(spec[0]) && layers(spec).some(acceptsAnything))
  )
}

/** What a spec tries before it gives in and accepts anything. */
function beforeGivingIn(spec) {
  if (spec[0] === 'fallback') return [spec[1]]
  if (spec[0] === 'allOf' || spec[0] === 'type') return []
  if (spec[0] !== 'union' && spec[0] !== 'firstOf') return layers(spec).flatMap(beforeGivingIn)
  const members = spec.slice(1)
  const position = members.findIndex(acceptsAnything)
  return position < 0 ? [] : [...members.slice(0, position), ...beforeGivingIn(members[position])]
}

function parsePart(spec, input, options) {
  if (!options.coerce) return parse(spec, input, options)
  const readings = options.coerce === 'form' ? formReadingsOf(spec, input) : readingsOf(spec, input)
  const favoured = readings.filter((reading) => beforeGivingIn(spec).some((member) => parse(member, reading, options)))
  for (const reading of [...favoured.slice(0, 1), ...readings]) {
    const outcome = parse(spec, reading, options)
    if (outcome) return outcome
  }
}

/** The outcome of `parserOf(spec, options)` on an input. */
export const parseWhole = (spec, input, options) =>
  parsePart(spec, isBlankFor(spec, input, options) ? undefined : input, options)

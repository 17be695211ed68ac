import { readNumber } from '../../../common/from-text.js'
import { quote } from '../../../common/quote.js'
import { didYouMean, suggest } from '../../../common/suggest.js'
import { findUndeclaredKeys } from '../../../jstc/for-cli/internal.js'
import type { Type } from '../../../jstc/index.js'
import { type CommandModel, chosenOf, type Path } from '../../model/command.js'
import { accumulates, kebabCase, type Param } from '../../model/params/param.js'
import { isConfigurable, paramsOfSection } from '../../model/scope.js'
import type { ConfigEntry } from '../../parse/resolve/resolve.js'
import { isSection, Numeral, withNumbers } from './data.js'
import { ConfigProblem } from './decode.js'
import type { Content } from './read.js'

// Matches the keys of a file, in kebab-case, to params and subcommands, one command's section at a time. The keys of a
// nested shape are joined with dots first. The section of a lazy command waits until that has been loaded.

const MAX_WARNINGS = 100

type Section = Record<string, unknown>

/** What the keys of one command's section may mean, each in kebab-case. */
interface Vocabulary {
  params: Map<string, Param>
  /** The leaves of shapes, by their dotted keys. */
  leaves: Map<string, Param>
  /** The dotted keys of the shapes around those. */
  shapes: Set<string>
  commands: Map<string, CommandModel>
}

function vocabularyOf(path: Path): Vocabulary {
  const all = paramsOfSection(path)
  const by = (field: 'name' | 'key', params: Param[]): [string, Param][] =>
    params.map((param) => [kebabCase(param[field]), param])
  const leaves = all.filter(({ leaf }) => leaf)
  const shapesAround = ({ leaf }: Param): string[] =>
    leaf?.path.slice(1).map((_, index) => kebabCase(leaf.path.slice(0, index + 1).join('.'))) ?? []
  return {
    params: new Map([...by('name', all), ...by('key', all)]),
    leaves: new Map(by('key', leaves)),
    shapes: new Set(leaves.flatMap(shapesAround)),
    commands: new Map(chosenOf(path).commands.map((child) => [kebabCase(child.name), child])),
  }
}

/**
 * The keys and data of a section, with those of nested shapes under their dotted keys. Where a subcommand has a shape's
 * name, it gets the keys that the shape does not know.
 */
function entriesOf(section: Section, known: Vocabulary, within = ''): [string, unknown][] {
  return Object.keys(section).flatMap((key): [string, unknown][] => {
    const data = section[key]
    const dotted = within + key
    if (!known.shapes.has(kebabCase(dotted)) || !isSection(data)) return [[dotted, data]]
    if (within || !known.commands.has(kebabCase(key))) return entriesOf(data, known, `${dotted}.`)
    const isOfShape = ([inner]: [string, unknown]): boolean =>
      [known.leaves, known.shapes].some((names) => names.has(kebabCase(`${key}.${inner}`)))
    const inner = Object.entries(data)
    const rest = Object.fromEntries(inner.filter((entry) => !isOfShape(entry)))
    return [...entriesOf(Object.fromEntries(inner.filter(isOfShape)), known, `${key}.`), [key, rest]]
  })
}

/** The keys to suggest for an unknown one. That of a default command's option is in that command's section. */
function suggestKey(key: string, path: Path, { params, commands }: Vocabulary): string | undefined {
  const { defaultCommand, byName } = chosenOf(path)
  const child = defaultCommand === undefined ? undefined : byName.get(defaultCommand)
  const below = child && vocabularyOf([...path, child]).params.get(kebabCase(key))
  if (below && !below.hidden && below.config !== false) return `${child.name}.${key}`
  const configurable = [...params].filter(([, param]) => isConfigurable(path, param))
  const offered = [...configurable, ...commands].filter(([, { hidden }]) => !hidden).map(([spelling]) => spelling)
  return suggest(kebabCase(key), offered)
}

/** What a param gets from data that is `written` for it. */
export function entryFor({ leaf }: Param, written: unknown, sourceName: string, hasNumerals: boolean): ConfigEntry {
  const plain = hasNumerals ? withNumbers(written) : written
  // A value on its own is passed on as text, to be converted as any other source's is.
  const asItem = (part: unknown, spelled: unknown): unknown =>
    typeof part === 'number' || typeof part === 'bigint' ? `${spelled}` : part
  const data = Array.isArray(plain)
    ? plain.map((part, at) => asItem(part, (written as unknown[])[at]))
    : asItem(plain, written)
  const isTooLarge = (part: unknown): boolean => part instanceof Numeral && readNumber(part.text) === undefined
  return { data, written, sourceName, verbatim: leaf && ![written].flat().some(isTooLarge) ? plain : undefined }
}

/** An unknown key as it may be shown. Where a separator is amiss, a secret's key and its value run together. */
function shownKey(key: string, { params }: Vocabulary): string {
  const [name] = key.split(/[\s:=]/, 1)
  return name !== key && params.get(kebabCase(name))?.secret ? `${key.slice(0, name.length + 1)}***` : key
}

/** A command's section of a file. */
interface CommandSection {
  data: Section
  /** What stands before its keys in messages. */
  prefix: string
  /** Unset until its keys have been matched, which waits for a lazy command to be loaded. */
  matched?: Matched
}

/** What the keys of a section have turned out to be. */
interface Matched {
  settings: { param: Param; name: string; data: unknown }[]
  inner: Map<CommandModel, CommandSection>
}

/** Gives the `Type` of a param on a path, unless it has none or that cannot be read yet. */
export type TypeFinder = (path: Path, param: Param) => Type | undefined

/** A file's data, matched to the commands and params of a program. Each section is matched once. */
export class FileMatch {
  readonly warnings: string[] = []
  readonly #file: string
  readonly #hasNumerals: boolean
  readonly #typeAt: TypeFinder
  readonly #root: CommandSection

  /** It matches the sections of all loaded commands at once, so that a fault shows whichever command is run. */
  constructor({ data, above, isJson }: Content, file: string, root: CommandModel, typeAt: TypeFinder) {
    this.#file = file
    this.#hasNumerals = isJson
    this.#typeAt = typeAt
    this.#root = { data, prefix: above }
    this.#match(this.#root, [root])
  }

  /** What the file gives the params on `path`. Inner sections win over outer ones. */
  entriesFor(path: Path): Map<Param, ConfigEntry> {
    const entries = new Map<Param, ConfigEntry>()
    let section: CommandSection | undefined = this.#root
    for (let depth = 1; section; depth++) {
      const { settings, inner }: Matched = section.matched ?? this.#match(section, path.slice(0, depth))
      for (const { param, name, data } of settings) {
        entries.set(param, entryFor(param, data, `${quote(name)} in ${this.#file}`, this.#hasNumerals))
      }
      section = inner.get(path[depth])
    }
    return entries
  }

  #match(section: CommandSection, path: Path): Matched {
    const known = vocabularyOf(path)
    const seen = new Map<Param | CommandModel, string>()
    const matched: Matched = { settings: [], inner: new Map() }
    for (const [key, data] of entriesOf(section.data, known)) {
      const name = section.prefix + key
      const param = (Object.hasOwn(section.data, key) ? known.params : known.leaves).get(kebabCase(key))
      const child = chosenOf(path).byName.get(key) ?? known.commands.get(kebabCase(key))
      const target = child && (isSection(data) || !param) ? child : param
      if (!target && known.shapes.has(kebabCase(key))) {
        if (data !== null && data !== undefined) throw new ConfigProblem(`${quote(name)} must hold an object`)
        continue
      }
      if (!target) {
        if (key !== '$schema')
          this.#warnOfKey(section.prefix + shownKey(key, known), () => suggestKey(key, path, known))
        continue
      }
      const twin = seen.get(target)
      if (twin) {
        throw new ConfigProblem(`the keys ${quote(twin)} and ${quote(name)} mean the same, so one is given twice`)
      }
      seen.set(target, name)
      if (data === undefined || (data === null && !param?.leaf?.isNullable)) continue
      if (target === child) {
        if (!isSection(data)) throw new ConfigProblem(`${quote(name)} is a command, so it must hold an object`)
        matched.inner.set(child, { data, prefix: `${name}.` })
      } else if (param && isConfigurable(path, param)) {
        matched.settings.push({ param, name, data })
        if (typeof data === 'object') this.#warnOfInnerKeys(path, param, name, data)
      } else this.warnings.push(`Ignored the key ${quote(name)} in ${this.#file}: it cannot be set in a config file.`)
    }
    section.matched = matched
    for (const [child, inner] of matched.inner) if (!child.load) this.#match(inner, [...path, child])
    return matched
  }

  /** Gives whether there is room for more warnings. */
  #warnOfKey(name: string, suggestionOf: () => string | undefined): boolean {
    if (this.warnings.length >= MAX_WARNINGS) return false
    this.warnings.push(`Unknown key ${quote(name)} in ${this.#file}.${didYouMean(suggestionOf())}`)
    return true
  }

  /** Warns of the keys inside one param's data that its type does not list. */
  #warnOfInnerKeys(path: Path, param: Param, name: string, data: unknown): void {
    // A secret's keys may be part of the secret, and a `parse` or `schema` may have a use for any key.
    const type = !param.secret && !param.parse && !param.schema && this.#typeAt(path, param)
    if (!type) return
    const search = (part: unknown, above: string): void =>
      findUndeclaredKeys(type, part, (keys, declared) => {
        const steps = keys.map((key) => (typeof key === 'number' ? `[${key}]` : `.${key}`))
        return this.#warnOfKey(above + steps.join(''), () => suggest(`${keys.at(-1)}`, declared))
      })
    search(data, name)
    // The type of a list may describe one item, and a list's one item may stand alone.
    if (!accumulates(param)) return
    if (Array.isArray(data)) {
      for (const [index, item] of data.entries()) if (isSection(item)) search(item, `${name}[${index}]`)
    } else search([data], name)
  }
}

import { readNumber } from '../../../common/from-text.js'
import { quote } from '../../../common/quote.js'
import { didYouMean, suggest } from '../../../common/suggest.js'
import { type CommandModel, chosenOf, type Path } from '../../model/command.js'
import { kebabCase, type Param } from '../../model/params/param.js'
import { paramsOfSection } from '../../model/scope.js'
import type { ConfigEntry } from '../../parse/resolve/resolve.js'
import { isSection, Numeral, withNumbers } from './data.js'
import { ConfigProblem } from './decode.js'

const MAX_WARNINGS = 100

type Section = Record<string, unknown>

/** What the keys of one command's section may mean, each in kebab-case. */
interface Vocabulary {
  values: Map<string, Param>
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
  const around = ({ leaf }: Param): string[] =>
    leaf?.path.slice(1).map((_, index) => kebabCase(leaf.path.slice(0, index + 1).join('.'))) ?? []
  return {
    values: new Map([...by('name', all), ...by('key', all)]),
    leaves: new Map(by('key', leaves)),
    shapes: new Set(leaves.flatMap(around)),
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
function suggestKey(key: string, path: Path, { values, commands }: Vocabulary): string | undefined {
  const { defaultCommand, byName } = chosenOf(path)
  const child = defaultCommand === undefined ? undefined : byName.get(defaultCommand)
  const below = child && vocabularyOf([...path, child]).values.get(kebabCase(key))
  if (below && !below.hidden) return `${child.name}.${key}`
  const offered = [...values, ...commands].filter(([, { hidden }]) => !hidden).map(([spelling]) => spelling)
  return suggest(kebabCase(key), offered)
}

export function entryFor({ leaf }: Param, written: unknown, source: string, hasNumerals: boolean): ConfigEntry {
  const plain = hasNumerals ? withNumbers(written) : written
  // A value on its own is passed on as text, to be converted as any other source's is.
  const asItem = (part: unknown, spelled: unknown): unknown =>
    typeof part === 'number' || typeof part === 'bigint' ? `${spelled}` : part
  const data = Array.isArray(plain)
    ? plain.map((part, at) => asItem(part, (written as unknown[])[at]))
    : asItem(plain, written)
  const isTooLarge = (part: unknown): boolean => part instanceof Numeral && readNumber(part.text) === undefined
  return { data, written, sourceName: source, verbatim: leaf && ![written].flat().some(isTooLarge) ? plain : undefined }
}

/** An unknown key as it may be shown. Where a separator is amiss, a secret's key and its value run together. */
function shownKey(key: string, { values }: Vocabulary): string {
  const [name] = key.split(/[\s:=]/, 1)
  return name !== key && values.get(kebabCase(name))?.secret ? `${key.slice(0, name.length + 1)}***` : key
}

/**
 * Matches a file's data to the options and arguments on `chosen`. Inner sections win over outer ones.
 * `above` is what stands before the data's keys in messages, where it is only a part of its file.
 */
export function matchConfig(
  root: Section,
  chosen: Path,
  file: string,
  hasNumerals: boolean,
  above = '',
): { values: Map<Param, ConfigEntry>; warnings: string[] } {
  const values = new Map<Param, ConfigEntry>()
  const warnings: string[] = []

  function visit(section: Section, path: Path, prefix: string): void {
    const isChosen = path.every((step, depth) => step === chosen[depth])
    const known = vocabularyOf(path)
    const seen = new Map<Param | CommandModel, string>()
    const inner: [Section, CommandModel, string][] = []
    for (const [key, data] of entriesOf(section, known)) {
      const name = prefix + key
      const param = (Object.hasOwn(section, key) ? known.values : known.leaves).get(kebabCase(key))
      const child = chosenOf(path).byName.get(key) ?? known.commands.get(kebabCase(key))
      const target = child && (isSection(data) || !param) ? child : param
      if (!target && known.shapes.has(kebabCase(key))) {
        if (data !== null && data !== undefined) throw new ConfigProblem(`${quote(name)} must hold an object`)
        continue
      }
      if (!target) {
        if (key === '$schema' || warnings.length >= MAX_WARNINGS) continue
        const shown = quote(prefix + shownKey(key, known))
        warnings.push(`Unknown key ${shown} in ${file}.${didYouMean(suggestKey(key, path, known))}`)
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
        if (!child.load) inner.push([data, child, `${name}.`])
      } else if (param && isChosen) values.set(param, entryFor(param, data, `${quote(name)} in ${file}`, hasNumerals))
    }
    for (const [data, child, name] of inner) visit(data, [...path, child], name)
  }

  visit(root, chosen.slice(0, 1), above)
  return { values, warnings }
}

import { quote } from '../../common/quote.js'
import { didYouMean, suggest } from '../../common/suggest.js'
import type { CommandModel, Path } from '../model/command.js'
import type { ConfigEntry } from '../resolve/resolve.js'
import { kebabCase, type Value } from '../values/value.js'
import { isSection, Numeral, withNumbers } from './data.js'
import { ConfigProblem } from './decode.js'

const MAX_WARNINGS = 100

/** The values that a command's section may hold, by their keys in kebab-case. */
function valuesFor(path: Path): Map<string, Value> {
  const options = path.flatMap(({ options, byKey }) =>
    options.filter((option) => !option.negate || byKey.get(option.key) === option),
  )
  const all = [...path[path.length - 1].arguments, ...options]
  return new Map(
    [...all.map((value) => [value.name, value] as const), ...all.map((value) => [value.key, value] as const)].map(
      ([name, value]) => [kebabCase(name), value],
    ),
  )
}

/**
 * Matches a file's data to the options and arguments on `chosen`. Inner sections win over outer ones.
 * `above` is what stands before the data's keys in messages, where it is only a part of its file.
 */
export function matchConfig(
  root: Record<string, unknown>,
  chosen: Path,
  file: string,
  hasNumerals: boolean,
  above = '',
): { values: Map<Value, ConfigEntry>; warnings: string[] } {
  const values = new Map<Value, ConfigEntry>()
  const warnings: string[] = []
  // A value on its own is passed on as text, to be converted as any other source's is.
  const asItem = (data: unknown): unknown =>
    data instanceof Numeral
      ? data.text
      : typeof data === 'number' || typeof data === 'bigint'
        ? `${data}`
        : hasNumerals
          ? withNumbers(data)
          : data

  function visit(section: Record<string, unknown>, path: Path, prefix: string): void {
    const model = path[path.length - 1]
    const isChosen = path.every((step, depth) => step === chosen[depth])
    const known = valuesFor(path)
    const commands = new Map(model.commands.map((child) => [kebabCase(child.name), child]))
    const seen = new Map<Value | CommandModel, string>()
    const inner: [Record<string, unknown>, CommandModel, string][] = []
    for (const key of Object.keys(section)) {
      const data = section[key]
      const name = prefix + key
      const value = known.get(kebabCase(key))
      const child = model.byName.get(key) ?? commands.get(kebabCase(key))
      const target = child && (isSection(data) || !value) ? child : value
      if (!target) {
        if (key === '$schema' || warnings.length >= MAX_WARNINGS) continue
        const offered = [...known, ...commands].filter(([, { hidden }]) => !hidden).map(([spelling]) => spelling)
        warnings.push(`Unknown key ${quote(name)} in ${file}.${didYouMean(suggest(kebabCase(key), offered))}`)
        continue
      }
      const twin = seen.get(target)
      if (twin)
        throw new ConfigProblem(`the keys ${quote(twin)} and ${quote(name)} mean the same, so one is given twice`)
      seen.set(target, name)
      if (data === null || data === undefined) continue
      if (target === child) {
        if (!isSection(data)) throw new ConfigProblem(`${quote(name)} is a command, so it must hold an object`)
        if (!child.load) inner.push([data, child, `${name}.`])
      } else if (isChosen) {
        values.set(target as Value, {
          data: Array.isArray(data) ? data.map(asItem) : asItem(data),
          source: `${quote(name)} in ${file}`,
        })
      }
    }
    for (const [data, child, name] of inner) visit(data, [...path, child], name)
  }

  visit(root, chosen.slice(0, 1), above)
  return { values, warnings }
}

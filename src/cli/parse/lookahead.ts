import { type CommandModel, treeOf } from '../model/command.js'
import type { Option } from '../model/values.js'

const optionsBelow = (model: CommandModel, spelling: string): Option[] =>
  [...treeOf(model)].flatMap(({ bySpelling }) => bySpelling.get(spelling)?.option ?? [])

/**
 * An option may stand before the subcommand that declares it. This tells whether the word after such an option is its
 * value even though it names a subcommand, as the first `build` is in `--name build build`.
 */
export function isValueBelow(model: CommandModel, option: string, word: string): boolean {
  if (option[0] !== '-') return false
  const named = model.byName.get(word)
  const own = named ? optionsBelow(named, option) : []
  return (own.length > 0 ? own : optionsBelow(model, option)).some(({ takes }) => takes === 'required')
}

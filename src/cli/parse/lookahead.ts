import { type CommandModel, treeOf } from '../model/command.js'

/**
 * An option may stand before the subcommand that declares it. This tells whether the word after such an option is its
 * value even though it names a subcommand, as the first `build` is in `--name build build`. One serves one parse.
 */
export class Lookahead {
  readonly #indexes = new Map<CommandModel, Map<string, boolean>>()

  isValue(model: CommandModel, option: string, word: string): boolean {
    const named = model.byName.get(word)
    return (named && this.#needsValue(named).get(option)) ?? this.#needsValue(model).get(option) ?? false
  }

  /** For each spelling at or below a command, whether any option so spelled needs a value. */
  #needsValue(model: CommandModel): Map<string, boolean> {
    const known = this.#indexes.get(model)
    if (known) return known
    const index = new Map<string, boolean>()
    for (const { bySpelling } of treeOf(model)) {
      for (const [spelling, { option, negates }] of bySpelling) {
        index.set(spelling, index.get(spelling) || (option.takes === 'required' && !negates))
      }
    }
    this.#indexes.set(model, index)
    return index
  }
}

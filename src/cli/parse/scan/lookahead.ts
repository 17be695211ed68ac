import { type Binding, type CommandModel, chosenOf, type Path, treeOf } from '../../model/command.js'
import type { Option } from '../../model/params/param.js'
import { findBinding } from '../../model/scope.js'

/** What is declared in the commands at and below one. */
interface Index {
  /** What each spelling means. Of several meanings, that is one which needs a value, if any does. */
  bindings: Map<string, Binding>
  /** The options that have each spelling or key, without those of the command itself. */
  owners: Map<string, Set<Option>>
}

const needsValue = ({ option, negates }: Binding): boolean => option.takes === 'required' && !negates

/** An option may stand before the subcommand that declares it. This looks down the tree for that. One serves one parse. */
export class Lookahead {
  readonly #indexes = new Map<CommandModel, Index>()

  /** Whether the word after `option` is its value though it names a subcommand, as the first is in `--name build build`. */
  isValue(path: Path, option: string, word: string): boolean {
    const model = chosenOf(path)
    const named = model.byName.get(word)
    const binding = (named && this.find(named, option)) ?? findBinding(path, option) ?? this.find(model, option)
    return binding !== undefined && needsValue(binding)
  }

  /** What a spelling may mean at or below `model`. */
  find(model: CommandModel, spelling: string): Binding | undefined {
    return this.#indexOf(model).bindings.get(spelling)
  }

  /** Whether a command below `model` has another option with this one's key or one of its spellings. */
  isContested(model: CommandModel, option: Option): boolean {
    const { owners } = this.#indexOf(model)
    return [option.key, ...option.spellings].some((name) => {
      const options = owners.get(name)
      return options !== undefined && (options.size > 1 || !options.has(option))
    })
  }

  #indexOf(model: CommandModel): Index {
    const known = this.#indexes.get(model)
    if (known) return known
    const index: Index = { bindings: new Map(), owners: new Map() }
    for (const member of treeOf(model)) {
      for (const [spelling, binding] of member.bySpelling) {
        if (!index.bindings.has(spelling) || needsValue(binding)) index.bindings.set(spelling, binding)
      }
      for (const option of member === model ? [] : member.options) {
        for (const name of [option.key, ...option.spellings]) {
          index.owners.set(name, (index.owners.get(name) ?? new Set<Option>()).add(option))
        }
      }
    }
    this.#indexes.set(model, index)
    return index
  }
}

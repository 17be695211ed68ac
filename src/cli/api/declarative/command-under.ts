import { quote } from '../../../common/quote.js'
import type { NoNames, Plain } from '../../../jstc/for-cli/internal.js'
import type { Definition } from '../../../jstc/index.js'
import { assertSettings, refuse, withErrorPrefix } from '../../errors/misuse.js'
import type { RunContext } from '../../host/context.js'
import { chosenOf, createModel, fullNameOf, modelOf, type Path } from '../../model/command.js'
import type { Option, Param } from '../../model/params/param.js'
import { writableOptions } from '../../model/scope.js'
import type { LocalValueKeys, OptionSet, OptionsOf, TypeOf } from '../builders/option-set.js'
import { addBuilders } from '../builders/spec.js'
import { type CommandDefinition, command, type DeclaredCommand } from './command.js'

/** What the handler of a subcommand gets: what it inherits, unless it has that key itself, and its own values. */
type WithInherited<Above extends OptionSet, Own extends OptionSet> = Plain<
  Omit<OptionsOf<Above>, LocalValueKeys<Above> | keyof TypeOf<Own>> & TypeOf<Own>
>

type ContextWith<Globals extends OptionSet> = [keyof Globals] extends [never]
  ? RunContext
  : Omit<RunContext, 'globals'> & { readonly globals: TypeOf<Globals> }

// It has a name, since the compiler cannot spell it out in the declarations of a module that exports one.
/** What `commandUnder` gives: `command`, whose handlers also get the options `Above` and the `Globals`. */
export type CommandUnder<Above extends OptionSet = NoNames, Globals extends OptionSet = NoNames> = <
  Options extends OptionSet = NoNames,
  Transformed = WithInherited<Above, Options>,
  const Output extends Definition | undefined = Definition | undefined,
>(
  definition: CommandDefinition<
    Options,
    Transformed,
    Output,
    NoInfer<WithInherited<Above, Options>>,
    ContextWith<Globals>
  >,
) => DeclaredCommand<OptionsOf<Options>, Awaited<Transformed>>

/** The options that a subcommand would inherit from a command with these builders. */
function inheritableOptions(argument: 'options' | 'globals', builders: OptionSet = {}): Option[] {
  const parent = createModel(argument, builders)
  addBuilders(argument, parent, builders, argument === 'globals')
  return parent.options.filter(({ local }) => !local)
}

/** The key of a handler's record that holds this value: `db` for the leaf `db.url`. */
function valueKeyOf({ leaf, key }: Param): string {
  return leaf?.path[0] ?? key
}

/** Throws unless the last command of `path` inherits each of these options, or has a value of its own in its place. */
function assertInherits(path: Path, expected: readonly Option[]): void {
  const chosen = chosenOf(path)
  const ownKeys = new Set([...chosen.options, ...chosen.arguments].filter(({ global }) => !global).map(valueKeyOf))
  const available = writableOptions(path)
  for (const option of expected) {
    const { key, global } = option
    if (!global && ownKeys.has(valueKeyOf(option))) continue
    if (available.some((other) => other.key === key && !other.global === !global)) continue
    const problem = global
      ? `global ${quote(key)}, but the program has none. Pass the same globals to run().`
      : `option ${quote(key)}, but inherits none. Give the same options to a command above it.`
    refuse(`commandUnder: ${quote(fullNameOf(path))} expects the ${problem}`)
  }
}

/**
 * Gives `command`, typed for the subcommands of a command with these `options`, in a program with these `globals`. When
 * such a subcommand runs without one of them, that is a `DefinitionError`.
 *
 * @example
 * const shared = { url: string().required() }
 * const add = commandUnder({ options: shared })({ name: 'add', handler: ({ url }) => console.log(url) })
 * command({ name: 'remote', options: shared, subcommands: [add] })
 */
export function commandUnder<Above extends OptionSet = NoNames, Globals extends OptionSet = NoNames>(above: {
  /** The options of the commands above. */
  readonly options?: Above | undefined
  /** The program's `globals`. */
  readonly globals?: Globals | undefined
}): CommandUnder<Above, Globals> {
  const [options, globals] = withErrorPrefix('commandUnder', () => {
    assertSettings('above', above, { options: 'Record', globals: 'Record' })
    return [inheritableOptions('options', above.options), inheritableOptions('globals', above.globals)]
  })
  return (definition) => {
    const created = command(definition as never)
    modelOf(created).behaviour.assertInherited = (path, knowsGlobals) =>
      assertInherits(path, knowsGlobals ? [...options, ...globals] : options)
    return created as never
  }
}

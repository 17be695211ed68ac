import { quote } from '../../common/quote.js'
import { refuse } from '../errors/misuse.js'
import { type CommandModel, fullNameOf, type Path } from './command.js'
import { isOption, labelOf, type Option, type Param, upperSnakeCase } from './params/param.js'
import { isInScope, optionsInheritedFrom } from './scope.js'

// The environment variable of each option: its own, or the one that the program's `envPrefix` gives it.

const NONE: readonly string[] = []

/** What names the options of the command at `depth`: it gives the variable of one, if that gets any from `envPrefix`. */
function namerAt(path: Path, depth: number): (option: Option) => string | undefined {
  const envPrefix = path[0].envPrefix as string
  const prefix = envPrefix.endsWith('_') ? envPrefix : `${envPrefix}_`
  const commands = path
    .slice(1, depth + 1)
    .map(({ name }) => `${name}_`)
    .join('')
  const { negations } = path[depth]
  return (option) =>
    option.env !== undefined || option.envPrefix === false || option.builtIn || negations.includes(option)
      ? undefined
      : prefix + upperSnakeCase(commands + option.key)
}

/** The variable of an option or argument that the command at `depth` declares. */
export function variableOf(path: Path, param: Param, depth?: number): string | undefined {
  if (param.env !== undefined || path[0].envPrefix === undefined || !isOption(param)) return param.env
  const owner = depth ?? path.findIndex(({ options }, at) => options.includes(param) && isInScope(path, at, param))
  return owner < 0 ? undefined : namerAt(path, owner)(param)
}

/** All its variables, in the order in which they are tried. */
export function variablesOf(path: Path, param: Param, depth?: number): readonly string[] {
  const own = variableOf(path, param, depth)
  const { envAliases = NONE } = param
  return own === undefined ? envAliases : [own, ...envAliases]
}

/** Whether the variable of `--no-x` stands for that flag, as `NO_X` and `APP_DISABLE_X` do, rather than for `x`. */
export function standsForNegation({ name }: Option, variable: string): boolean {
  const words = `_${upperSnakeCase(variable)}`
  if (variable === 'NO_COLOR') return true
  return words.endsWith(`_NO_${upperSnakeCase(name)}`) || words.endsWith(`_DISABLE_${upperSnakeCase(name)}`)
}

/** Throws if `envPrefix` gives two options of a program one variable. */
export function assertVariablesDiffer(root: CommandModel): void {
  const owners = new Map<string, { option: Option; path: Path }>()
  const ownerIn = (path: Path, option: Option): string => `${labelOf(option)} of ${quote(fullNameOf(path))}`
  const visit = (path: Path): void => {
    const depth = path.length - 1
    const nameOf = namerAt(path, depth)
    for (const option of optionsInheritedFrom(path, depth)) {
      const name = nameOf(option)
      if (name === undefined) continue
      const rival = owners.get(name)
      if (rival) {
        refuse(
          `envPrefix gives ${name} to both ${ownerIn(rival.path, rival.option)} and ${ownerIn(path, option)}; set env on one.`,
        )
      }
      owners.set(name, { option, path })
    }
    for (const child of path[depth].commands) visit([...path, child])
  }
  if (root.envPrefix !== undefined) visit([root])
}

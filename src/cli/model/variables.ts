import { quote } from '../../common/quote.js'
import { refuse } from '../errors/misuse.js'
import { isOption, labelOf, type Option, upperSnakeCase, type Value } from '../values/value.js'
import { type CommandModel, fullNameOf, type Path } from './command.js'
import { isInScope, optionsInheritedFrom } from './scope.js'

// The environment variable of each option: its own, or the one that the program's `envPrefix` gives it.

function generatedName(path: Path, depth: number, option: Option): string | undefined {
  const { envPrefix } = path[0]
  if (envPrefix === undefined || option.env !== undefined || path[depth].negations.includes(option)) return undefined
  const commands = path.slice(1, depth + 1).map(({ name }) => name)
  return `${envPrefix.replace(/_$/, '')}_${upperSnakeCase([...commands, option.key].join('_'))}`
}

/** The variable of an option or argument that the command at `depth` declares. */
export function variableOf(path: Path, value: Value, depth?: number): string | undefined {
  if (value.env !== undefined || path[0].envPrefix === undefined || !isOption(value)) return value.env
  const owner = depth ?? path.findIndex(({ options }, at) => options.includes(value) && isInScope(path, at, value))
  return owner < 0 ? undefined : generatedName(path, owner, value)
}

/** Throws if `envPrefix` gives two options of a program one variable. */
export function assertVariablesDiffer(root: CommandModel): void {
  const owners = new Map<string, string>()
  const visit = (path: Path): void => {
    const depth = path.length - 1
    for (const option of optionsInheritedFrom(path, depth)) {
      const name = generatedName(path, depth, option)
      if (name === undefined) continue
      const owner = `${labelOf(option)} of ${quote(fullNameOf(path))}`
      if (owners.has(name)) refuse(`envPrefix gives ${name} to both ${owners.get(name)} and ${owner}; set env on one.`)
      owners.set(name, owner)
    }
    for (const child of path[depth].commands) visit([...path, child])
  }
  if (root.envPrefix !== undefined) visit([root])
}

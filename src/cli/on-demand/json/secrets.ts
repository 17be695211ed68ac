import { textsIn } from '../../../common/texts-in.js'
import { chosenOf, type Path } from '../../model/command.js'
import { variablesOf } from '../../model/variables.js'
import type { Runtime } from '../../run/runtime.js'

/** A shorter line of a secret may be a mere bracket. */
const TELLING_LINE = 16

/** A path, and that of each command below its last. */
export function pathsFrom(path: Path): Path[] {
  return [path, ...chosenOf(path).commands.flatMap((child) => pathsFrom([...path, child]))]
}

/** What each source has for each secret of the program, whether or not it won, and what that has been converted to. */
export function secretsOf({ root, host, progress: { scanned, config, slots = [] } }: Runtime): string[] {
  const given = pathsFrom([root]).flatMap((path) => {
    const { options, arguments: positionals } = chosenOf(path)
    return [...options, ...positionals]
      .filter(({ secret }) => secret)
      .map((param) => {
        const { defaultValue, preset } = param
        const fromVariables = variablesOf(path, param, path.length - 1).map((variable) => host.env[variable])
        return [scanned?.given.get(param), fromVariables, config?.values.get(param)?.data, defaultValue, preset]
      })
  })
  const converted = slots.filter(({ param }) => param.secret).map(({ value }) => value)
  const texts = textsIn([given, converted])
  // A key of many lines is often printed with other breaks, or indented.
  const lines = texts.flatMap((text) => text.split(/[\r\n]+/).filter(({ length }) => length >= TELLING_LINE))
  return [...new Set([...texts, ...lines])].filter((text) => text !== '')
}

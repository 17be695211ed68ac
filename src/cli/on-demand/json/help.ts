import { chosenOf, type Path } from '../../model/command.js'
import { isOption, type Param } from '../../model/params/param.js'
import { writableOptions } from '../../model/scope.js'
import type { Runtime } from '../../run/runtime.js'
import { documentOf } from '../documents/relocate.js'
import { inputSchemaOf, outputSchemaOf } from './schemas.js'

function isShown({ hidden, builtIn }: Param): boolean {
  return !hidden && !builtIn
}

/** The help of the last command of `path`, as data. */
export function helpOf(runtime: Runtime, path: Path): object {
  const { name, description, arguments: positionals, commands, behaviour } = chosenOf(path)
  const describe = (param: Param): object => {
    const schema = documentOf((embed) => inputSchemaOf(runtime, path, param, embed))
    return {
      key: param.key,
      usage: isOption(param) ? param.flags : param.usage,
      description: schema.description ?? '',
      required: !!param.required,
      schema,
    }
  }
  return {
    name,
    description,
    usage: runtime.usageOf(path),
    arguments: positionals.filter(isShown).map(describe),
    options: writableOptions(path).filter(isShown).map(describe),
    commands: commands
      .filter(({ hidden }) => !hidden)
      .map((child) => ({ name: child.name, description: child.summary ?? child.description })),
    output: behaviour.output && outputSchemaOf(behaviour.output),
  }
}

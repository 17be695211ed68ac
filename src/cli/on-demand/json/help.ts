import { chosenOf, type Path } from '../../model/command.js'
import { isOption, type Value } from '../../model/params/value.js'
import { writableOptions } from '../../model/scope.js'
import type { Session } from '../results/reporter.js'
import { documentOf, inputSchemaOf, outputSchemaOf } from './schemas.js'

const isShown = ({ hidden, secret, builtIn }: Value): boolean => !hidden && !secret && !builtIn

/** The help of the last command of `path`, as data. */
export function helpOf(session: Session, path: Path): object {
  const { name, description, arguments: positionals, commands, behaviour } = chosenOf(path)
  const describe = (value: Value): object => {
    const schema = documentOf((embed) => inputSchemaOf(session, path, value, embed))
    return {
      key: value.key,
      usage: isOption(value) ? value.flags : value.usage,
      description: schema.description ?? '',
      required: !!value.required,
      schema,
    }
  }
  return {
    name,
    description,
    usage: session.usageOf(path),
    arguments: positionals.filter(isShown).map(describe),
    options: writableOptions(path).filter(isShown).map(describe),
    commands: commands
      .filter(({ hidden }) => !hidden)
      .map((child) => ({ name: child.name, description: child.summary ?? child.description })),
    output: behaviour.output && outputSchemaOf(behaviour.output),
  }
}

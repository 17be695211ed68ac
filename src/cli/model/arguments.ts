import { quote } from '../../common/quote.js'
import { refuse } from '../errors/misuse.js'
import { type Argument, labelOf } from '../values/value.js'
import type { CommandModel } from './command.js'

export function addArgument(model: CommandModel, argument: Argument): void {
  const previous = model.arguments.at(-1)
  const label = labelOf(argument)
  if (previous?.variadic) refuse(`${label} cannot follow the variadic argument ${previous.usage}.`)
  // Builders are listed by key rather than in order of need, so their order is not held against them.
  if (previous && !previous.required && argument.required && !argument.declarative) {
    refuse(`the required argument ${label} cannot follow the optional argument ${previous.usage}.`)
  }
  if (model.arguments.some(({ key }) => key === argument.key)) {
    refuse(`there is already an argument named ${quote(argument.key)}.`)
  }
  model.arguments.push(argument)
}

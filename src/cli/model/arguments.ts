import { quote } from '../../common/quote.js'
import { refuse } from '../errors/misuse.js'
import type { CommandModel } from './command.js'
import type { Argument } from './params/param.js'

// The rules for arguments, which leave no doubt which argument a word is for. A refusal changes nothing.

function assertMayFollow(argument: Argument, earlier: readonly Argument[]): void {
  const { usage, passThrough, last, required, variadic } = argument
  const previous = earlier[earlier.length - 1]
  if (previous.passThrough === true || previous.passThrough === '--') {
    refuse(`${usage} cannot follow ${previous.usage}, which takes the rest of the line.`)
  }
  if (passThrough === '--') return
  if (previous.last) refuse(`${usage} cannot follow ${previous.usage}, which takes the last word.`)
  if (previous.passThrough) refuse(`${usage} cannot follow ${previous.usage}, which takes all other words.`)
  if (last) return
  if (previous.variadic) {
    const advice = variadic ? '' : ' To give it the last word, set last.'
    refuse(`${usage} cannot follow the variadic argument ${previous.usage}.${advice}`)
  }
  // A list can be left a word, unless its first word has to be known as the line is read. Builders are listed by key
  // rather than in order of need, so their order is not held against them.
  const mayFollowOptional = !passThrough && (variadic || argument.declarative)
  if (required && !previous.required && !mayFollowOptional) {
    refuse(`the required argument ${usage} cannot follow the optional argument ${previous.usage}.`)
  }
}

export function addArgument(model: CommandModel, argument: Argument): void {
  if (model.defaultCommand !== undefined) {
    refuse(`${argument.usage} would compete for words with the default command ${quote(model.defaultCommand)}.`)
  }
  if (model.arguments.length > 0) assertMayFollow(argument, model.arguments)
  if (model.arguments.some(({ key }) => key === argument.key)) {
    refuse(`there is already an argument named ${quote(argument.key)}.`)
  }
  model.arguments.push(argument)
  model.params.push(argument)
}

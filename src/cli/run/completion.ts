import { profileOf } from '../../jstc/internal.js'
import type { Parser } from '../complete/typed.js'
import { builtInDescription, builtInSpellings, helpCommandOf } from '../model/built-ins.js'
import { type CommandModel, checkerAt } from '../model/command.js'
import { findBinding } from '../model/scope.js'
import { passingArgument } from '../parse/scan.js'
import { resolve } from '../resolve/resolve.js'
import { typeInUse } from '../values/value-type.js'
import { scanLoading } from './reading.js'
import { perform } from './task.js'

/** What completion, which is loaded on demand, needs of this file. */
export const parserFor = (root: CommandModel): Parser => ({
  scan: (words) => perform(scanLoading([root], words)),
  resolve,
  findBinding,
  passingArgument,
  builtInSpellings,
  builtInDescription,
  helpCommandOf,
  profileAt(path, value) {
    const depth = path.findIndex((model) => [...model.options, ...model.arguments].includes(value))
    const type = typeInUse(value, checkerAt(path, depth))
    return type && profileOf(type)
  },
})

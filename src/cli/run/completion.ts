import { profileOf } from '../../jstc/internal.js'
import type { Parser } from '../complete/typed.js'
import { type CommandModel, checkerAt } from '../model/command.js'
import { concludeValues, resolve } from '../resolve/resolve.js'
import { typeInUse } from '../values/value-type.js'
import { scanLoading } from './reading.js'
import { perform } from './task.js'

/** What completion, which is loaded on demand, needs of this file. */
export const parserFor = (root: CommandModel): Parser => ({
  scan: (words) => perform(scanLoading([root], words)),
  resolve,
  concludeValues,
  profileAt(path, value) {
    const depth = path.findIndex((model) => [...model.options, ...model.arguments].includes(value))
    const type = typeInUse(value, checkerAt(path, depth))
    return type && profileOf(type)
  },
})

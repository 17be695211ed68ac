import { Command, command, optionsOf } from '@x/lib/cli'
import { arrayOf } from '@x/lib/jstc'
import { expect, it } from 'vitest'

it('says only that a value is JSON, if a saved state could not hold its type', () => {
  const saved = command({
    name: 'app',
    options: optionsOf({ 'rules?': arrayOf({ to: 'string' }) }),
    handler() {},
  }).toJSON()
  expect(new Command('app').setState(saved).renderHelp()).toMatch(/--rules <json> +\(JSON\)\n/)
})

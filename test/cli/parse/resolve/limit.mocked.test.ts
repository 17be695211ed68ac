import { Command } from '@x/lib/cli'
import { expect, it, vi } from 'vitest'
import * as suggestions from '../../../../src/common/suggest.js'
import { thrownBy } from '../../../support/tiers.js'

vi.mock('../../../../src/common/suggest.js', { spy: true })

const choices = Array.from({ length: 250 }, (_, index) => `choice-${index}`)
const words = Array.from({ length: 20_000 }, (_, index) => `chioce-${index}`)

it.each([
  ['choices', { choices }],
  ['a type of literals', { type: choices.map((choice) => `'${choice}'`).join('|') }],
])('looks for no suggestion among %s after the hundredth issue', (_, settings) => {
  vi.mocked(suggestions.suggest).mockClear()
  const app = new Command('app').addArgument('<items...>', '', settings)
  expect(thrownBy(() => app.parseArgv(words)).issues).toHaveLength(100)
  expect(suggestions.suggest).toHaveBeenCalledTimes(100)
})

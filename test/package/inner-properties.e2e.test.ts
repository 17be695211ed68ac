import { join } from 'node:path'
import { expect, inject, it } from 'vitest'
import { INNER_PROPERTIES, SHORT_PROPERTIES } from '../../scripts/build/inner-properties.js'
import { propertiesOfSource } from '../support/properties.js'

it('shortens no property that anything outside the typed source may see', () => {
  const { outward, used } = propertiesOfSource(join(inject('consumer'), 'node_modules/@x/lib/dist/api.d.cts'))
  expect(['defaultValue', 'length', 'additionalProperties'].filter((name) => !outward.has(name))).toEqual([])
  expect(INNER_PROPERTIES.filter((name) => outward.has(name)).map((name) => `${name}: ${outward.get(name)}`)).toEqual(
    [],
  )
  expect(SHORT_PROPERTIES.filter((name) => used.has(name))).toEqual([])
  expect(new Set(INNER_PROPERTIES).size).toBe(INNER_PROPERTIES.length)
})

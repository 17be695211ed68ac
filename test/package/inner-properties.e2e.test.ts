import { join } from 'node:path'
import { expect, inject, it } from 'vitest'
import { INNER_PROPERTIES } from '../../scripts/build/inner-properties.js'
import { outwardProperties } from '../support/properties.js'

it('shortens no property that anything outside the typed source may see', () => {
  const outward = outwardProperties(join(inject('consumer'), 'node_modules/@x/lib/dist/api.d.cts'))
  expect(['defaultValue', 'length', 'additionalProperties'].filter((name) => !outward.has(name))).toEqual([])
  expect(INNER_PROPERTIES.filter((name) => outward.has(name)).map((name) => `${name}: ${outward.get(name)}`)).toEqual(
    [],
  )
  expect(new Set(INNER_PROPERTIES).size).toBe(INNER_PROPERTIES.length)
})

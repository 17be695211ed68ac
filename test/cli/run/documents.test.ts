import { Command, renderManPage } from '@x/lib/cli'
import { expect, it } from 'vitest'

const pageWith = (epoch, settings = {}) =>
  renderManPage(new Command('app'), { process: { argv: [], env: { SOURCE_DATE_EPOCH: epoch } }, ...settings })

it.each([
  ['0', '1970-01-01'],
  ['0086400', '1970-01-02'],
  ['253402300799', '9999-12-31'],
])('dates a man page by SOURCE_DATE_EPOCH=%s', async (epoch, date) => {
  expect((await pageWith(epoch)).replaceAll('\\', '')).toContain(date)
})

it.each(['soon', '-1', '1.5', '1e9', '0x10', ' 1', '1700000000000'])(
  'refuses SOURCE_DATE_EPOCH=%j, unless a date is given',
  async (epoch) => {
    await expect(pageWith(epoch)).rejects.toThrow('renderManPage: SOURCE_DATE_EPOCH must be the seconds since 1970')
    expect((await pageWith(epoch, { date: '2001-02-03' })).replaceAll('\\', '')).toContain('2001-02-03')
  },
)

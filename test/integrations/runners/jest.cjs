const { TIMERS } = process.env
const earlyDate = new Date(0)
if (TIMERS === 'faked before the import') jest.useFakeTimers()
const packages = { jstc: require('@x/lib/jstc'), cli: require('@x/lib/cli'), z: require('zod').z }
if (TIMERS === 'faked after the import') beforeEach(() => void jest.useFakeTimers())

require('./cases.cjs')({ it, expect }, { ...packages, earlyDate })

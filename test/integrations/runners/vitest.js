import { beforeEach, expect, it, vi } from 'vitest'
import declareCases from './cases.cjs'

const { TIMERS } = process.env
const earlyDate = new Date(0)
if (TIMERS === 'faked before the import') vi.useFakeTimers()
const packages = { jstc: await import('@x/lib/jstc'), cli: await import('@x/lib/cli'), z: (await import('zod')).z }
if (TIMERS === 'faked after the import') beforeEach(() => void vi.useFakeTimers())

declareCases({ it, expect }, { ...packages, earlyDate })

import { describe, expect, it } from 'vitest'
import { program, shell } from '../../support/program.js'

describe('stdin', () => {
  it.each(['run', 'CLI'])('is the real one under %s, and is left alone unless it is read', (way) => {
    expect(shell(program('await pipeline(context.stdin, context.stdout)', { way }), 'echo a | app').stdout).toBe('a\n')
    expect(shell(program('', { way }), 'echo a | (app; cat)').stdout).toBe('a\n')
  })
})

import { afterAll, afterEach, beforeAll, expect } from 'vitest'
import { Source } from '../../src/jstc/engine/codegen/source.js'

// Where generated code does not compile, the package silently keeps its closures, and every result is still right.
// A test during which that happens has not tested what it meant to, so it fails.

const { compile } = Source.prototype
const failures = []

beforeAll(() => {
  Source.prototype.compile = function (...args) {
    try {
      return compile.apply(this, args)
    } catch (error) {
      // The stack's end is a limit of the engine, which tests reach on purpose.
      if (!(error instanceof RangeError)) failures.push(String(error))
      throw error
    }
  }
})

afterEach(() => {
  if (failures.length > 0) expect.fail(`Generated code did not compile: ${failures.splice(0)[0]}`)
})

afterAll(() => {
  Source.prototype.compile = compile
})

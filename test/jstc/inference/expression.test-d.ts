import type { Infer } from '@x/lib/jstc'
import { expectTypeOf, it } from 'vitest'
import type { NoNames, Problems } from '../../../src/jstc/for-cli/internal.js'
import type { malformed, wellFormed } from '../definition/expression-cases.js'

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false
type Misread<Row> = Row extends { text: infer Text; passes: (infer T)[] }
  ? Same<Infer<Text>, T> extends true
    ? never
    : Text
  : Row
type Accepted<Text> = Text extends string ? ([Problems<Text, NoNames>] extends [never] ? Text : never) : never

it('infers the type of every well-formed expression', () => {
  expectTypeOf<Misread<(typeof wellFormed)[number]>>().toEqualTypeOf<never>()
  expectTypeOf<Problems<(typeof wellFormed)[number]['text'], NoNames>>().toEqualTypeOf<never>()
})

it('refuses every malformed expression', () => {
  expectTypeOf<Accepted<(typeof malformed)[number]>>().toEqualTypeOf<never>()
})

it('words a problem as a sentence', () => {
  expectTypeOf<
    Problems<{ a: ['string|'] }, NoNames>
  >().toEqualTypeOf<"Invalid type 'string|': expected a type but found the end.">()
})

it('refuses what only looks like a plain range or a choice of words', () => {
  type Fine<S> = S extends unknown ? ([Problems<S, NoNames>] extends [never] ? S : never) : never
  type Odd = 'integer(0x1..)' | 'string(..0B1)' | 'number(1...2)' | 'integer(..)' | "'a''b'" | "'a'|" | "'a'||'b'"
  expectTypeOf<Fine<Odd | 'integer(-1..10)'>>().toEqualTypeOf<'integer(-1..10)'>()
})

import { type Infer, type Parsed, parserOf, refine, transform } from '@x/lib/jstc'
import { expectTypeOf, it } from 'vitest'
import type { z } from 'zod'
import type * as api from './schemas/api.js'
import type * as zodApi from './schemas/api.zod.js'
import type * as config from './schemas/config.js'
import type * as zodConfig from './schemas/config.zod.js'
import type * as form from './schemas/form.js'
import type * as zodForm from './schemas/form.zod.js'

type Ours = typeof api & typeof form & typeof config
type Theirs = typeof zodApi & typeof zodForm & typeof zodConfig

/** Merges intersections at every depth, so that only meaning is compared. */
type Flat<T> = T extends Date ? T : T extends object ? { [K in keyof T]: Flat<T[K]> } : T

type Result<Name extends keyof Theirs> = Flat<Parsed<Ours[Name]>>
type ZodResult<Name extends keyof Theirs> = Flat<z.output<Theirs[Name]>>
type Input<Name extends keyof Theirs> = Flat<Infer<Ours[Name]>>
type ZodInput<Name extends keyof Theirs> = Flat<z.input<Theirs[Name]>>

it("gives the API zod's types", () => {
  expectTypeOf<Result<'NewTicket'>>().toEqualTypeOf<ZodResult<'NewTicket'>>()
  expectTypeOf<Result<'TicketPatch'>>().toEqualTypeOf<ZodResult<'TicketPatch'>>()
  expectTypeOf<Result<'TicketPage'>>().toEqualTypeOf<ZodResult<'TicketPage'>>()
  expectTypeOf<Result<'Search'>>().toEqualTypeOf<ZodResult<'Search'>>()
  expectTypeOf<Result<'Webhook'>>().toEqualTypeOf<ZodResult<'Webhook'>>()

  expectTypeOf<Input<'NewTicket'>>().toEqualTypeOf<ZodInput<'NewTicket'>>()
  expectTypeOf<Input<'TicketPatch'>>().toEqualTypeOf<ZodInput<'TicketPatch'>>()
  expectTypeOf<Input<'TicketPage'>>().toEqualTypeOf<ZodInput<'TicketPage'>>()
  expectTypeOf<Input<'Webhook'>>().toEqualTypeOf<ZodInput<'Webhook'>>()
})

it("gives the form zod's types", () => {
  expectTypeOf<Result<'Booking'>>().toEqualTypeOf<ZodResult<'Booking'>>()
  expectTypeOf<Input<'Booking'>>().toEqualTypeOf<ZodInput<'Booking'>>()
})

it("gives the configuration zod's types", () => {
  expectTypeOf<Result<'Config'>>().toEqualTypeOf<ZodResult<'Config'>>()
  expectTypeOf<Input<'Config'>>().toEqualTypeOf<ZodInput<'Config'>>()
})

it('has stand-ins for brand and catch', () => {
  type UserId = string & { readonly brand: 'UserId' }
  const userId = parserOf(refine('uuid', (text): text is UserId => text.startsWith('0')))
  expectTypeOf(userId.parse).returns.toEqualTypeOf<UserId>()
  expectTypeOf(parserOf(['integer', transform('unknown', () => 0)]).parse).returns.toEqualTypeOf<number>()
})

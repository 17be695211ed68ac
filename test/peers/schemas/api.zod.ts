// api.ts, in zod.
import { z } from 'zod'
import { Priority, STATES } from './api.js'

const Person = z.object({ id: z.guid(), email: z.email().toLowerCase(), avatar: z.httpUrl().nullish() })

const State = z.enum(STATES)
const Labels = z
  .array(z.string().regex(/^[a-z-]+$/))
  .max(3)
  .refine((labels) => new Set(labels).size === labels.length)

const Ticket = z.object({
  id: z.guid(),
  title: z.string().trim().min(1).max(40).describe('Shown in lists'),
  body: z.string().max(200).optional(),
  state: State.default('open'),
  priority: z.enum(Priority).default(Priority.Normal),
  labels: Labels.default([]),
  assignee: Person.nullable(),
  fields: z.record(z.string(), z.union([z.string(), z.number(), z.boolean()])).optional(),
  createdAt: z.iso.datetime({ offset: true }).transform((text) => new Date(text)),
})

const Draft = Ticket.omit({ id: true, createdAt: true })
const Delivery = z.object({ delivery: z.int().min(1), actor: Person.pick({ id: true }) })

export const NewTicket = Draft.extend({ assignee: z.guid().nullable().default(null), notify: z.boolean().optional() })

// zod's partial() keeps defaults, so those fields are given again without them.
export const TicketPatch = Draft.extend({ state: State, priority: z.enum(Priority), labels: Labels })
  .partial()
  .strict()
  .refine((patch) => Object.keys(patch).length > 0)

export const TicketPage = z
  .object({ items: z.array(Ticket.required({ body: true })) })
  .and(z.object({ next: z.base64().nullable() }))

export const Search = z.object({
  page: z.string().transform(Number).pipe(z.int().min(1)).default(1),
  mine: z.stringbool().default(false),
  state: z.preprocess((value) => [value].flat(), z.array(State)).default([]),
  text: z.string().optional(),
})

export const Webhook = z.discriminatedUnion('event', [
  Delivery.extend({ event: z.literal('created'), ticket: Ticket }),
  Delivery.extend({ event: z.literal('moved'), from: State, to: State }),
  Delivery.extend({ event: z.literal('deleted'), id: z.guid(), reason: z.string().optional() }),
])

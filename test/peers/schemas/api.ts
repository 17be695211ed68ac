// An issue tracker's API: one record, the requests derived from it, and a webhook.
import {
  allOf,
  annotate,
  arrayOf,
  exact,
  extend,
  omit,
  oneOf,
  parserOf,
  partial,
  pick,
  recordOf,
  refine,
  required,
  transform,
  withDefault,
} from '@x/lib/jstc'

export enum Priority {
  Low = 1,
  Normal = 2,
  Urgent = 3,
}
export const STATES = ['open', 'blocked', 'closed'] as const

const Person = {
  id: 'uuid',
  email: transform('webEmail', (text) => text.toLowerCase()),
  'avatar?': 'httpUrl|null',
} as const

const Ticket = {
  id: 'uuid',
  title: annotate(
    transform('string', (text) => text.trim(), 'string(1..40)'),
    { description: 'Shown in lists' },
  ),
  'body?': 'string(..200)',
  state: withDefault(oneOf(STATES), 'open'),
  priority: withDefault(oneOf(Priority), Priority.Normal),
  labels: withDefault(
    refine(arrayOf(/^[a-z-]+$/, { max: 3 }), (labels) => new Set(labels).size === labels.length),
    [],
  ),
  assignee: [Person, null],
  'fields?': recordOf('string|finite|boolean'),
  createdAt: transform('isoDateTime', (text) => new Date(text)),
} as const

const Draft = omit(Ticket, ['id', 'createdAt'])
const Delivery = { delivery: 'integer(1..)', actor: pick(Person, ['id']) } as const

export const NewTicket = parserOf(extend(Draft, { assignee: withDefault('uuid|null', null), 'notify?': 'boolean' }))

export const TicketPatch = parserOf(refine(exact(partial(Draft)), (patch) => Object.keys(patch).length > 0))

export const TicketPage = parserOf(allOf({ items: arrayOf(required(Ticket, ['body'])) }, { next: 'base64|null' }))

export const Search = parserOf(
  {
    page: withDefault('integer(1..)', 1),
    mine: withDefault('boolean', false),
    state: withDefault(arrayOf(oneOf(STATES)), []),
    'text?': 'string',
  },
  { coerce: true },
)

export const Webhook = parserOf([
  extend(Delivery, { event: "'created'", ticket: Ticket }),
  extend(Delivery, { event: "'moved'", from: oneOf(STATES), to: oneOf(STATES) }),
  extend(Delivery, { event: "'deleted'", id: 'uuid', 'reason?': 'string' }),
])

// Input for each schema, written without either library. Most of it is valid; the rest breaks a rule across fields.
import fc from 'fast-check'

const among = fc.constantFrom
const list = (item, maxLength = 3, minLength = 0) => fc.array(item, { minLength, maxLength })
const record = (required, optional = {}) =>
  fc.record({ ...required, ...optional }, { requiredKeys: Object.keys(required), noNullPrototype: true })
const dictionary = (keys, value) => fc.dictionary(among(...keys), value, { maxKeys: 3, noNullPrototype: true })
const nullable = (value) => fc.option(value, { freq: 3 })
const between = (min, max) => fc.integer({ min, max })

const text = fc.string({ unit: 'grapheme', maxLength: 8 })
const name = fc.stringMatching(/^ ?[A-Zé][a-z ]{0,12}$/)
const email = fc.stringMatching(/^[a-zA-Z]{1,6}(\+[a-z]{1,3})?@[a-z]{1,6}\.(org|example)$/)
const instant = fc
  .date({ min: new Date(0), max: new Date(4e12), noInvalidDate: true })
  .map((date) => date.toISOString())
const state = among('open', 'blocked', 'closed')

const person = record({ id: fc.uuid(), email }, { avatar: among(null, 'https://cdn.example/a.png') })
const body = text
const extras = {
  state,
  priority: between(1, 3),
  labels: list(among('bug', 'docs', 'good-first', 'ui', 'api', 'slow')),
  fields: dictionary(['team', 'points', 'two words'], fc.oneof(text, fc.integer(), fc.boolean())),
}
const ticket = record({ id: fc.uuid(), title: name, body, assignee: nullable(person), createdAt: instant }, extras)
const delivery = { delivery: between(1, 1e9), actor: person }

const duration = fc.oneof(between(0, 9000), fc.stringMatching(/^\d{1,3}m?s$/))
const route = (depth) =>
  record(
    { path: among('/', '/users', '/:id') },
    { auth: fc.boolean(), ...(depth && { children: list(route(depth - 1), 2) }) },
  )

export const inputs = {
  NewTicket: record(
    { title: name },
    { ...extras, body, id: fc.uuid(), assignee: nullable(fc.uuid()), notify: fc.boolean() },
  ),
  TicketPatch: record({}, { ...extras, title: name, body, assignee: nullable(person) }),
  TicketPage: record({ items: list(ticket), next: nullable(fc.base64String()) }),
  Search: record(
    {},
    {
      page: between(1, 999).map(String),
      mine: among('true', 'false', '1', '0', 'on', 'No'),
      state: fc.oneof(state, list(state)),
      text,
    },
  ),
  Webhook: fc.oneof(
    record({ ...delivery, event: among('created'), ticket }),
    record({ ...delivery, event: among('moved'), from: state, to: state }),
    record({ ...delivery, event: among('deleted'), id: fc.uuid() }, { reason: text }),
  ),

  Booking: record(
    {
      email,
      password: among('open sesame 1'),
      repeated: fc.oneof({ arbitrary: among('open sesame 1'), weight: 6 }, text),
      arrival: between(10, 20).map((day) => `2031-05-${day}`),
      departure: between(17, 31).map((day) => `2031-05-${day}`),
      guests: list(record({ name, age: between(0, 120) }), 3, 1),
      payment: fc.oneof(
        record({ method: among('card'), number: fc.stringMatching(/^(\d{4} ?){4}$/) }),
        record({ method: among('invoice') }, { company: name, taxId: text }),
      ),
      terms: among(true),
    },
    { room: among('single', 'double', 'family', 'family') },
  ),

  Config: record(
    {
      version: between(1, 2),
      databases: dictionary(
        ['main', 'cache', 'audit'],
        fc.oneof(
          record({ driver: among('sqlite') }, { file: text }),
          record(
            { driver: among('postgres'), url: among('postgres://db.example/app') },
            { pool: record({}, { min: between(0, 12), max: between(5, 40) }) },
          ),
        ),
      ),
      routes: list(route(3), 2),
    },
    {
      server: record(
        {},
        {
          host: among('localhost', 'api.example'),
          port: between(1, 65535),
          tls: fc.oneof(among(false), record({ cert: name, key: name })),
          timeouts: record({}, { read: duration, idle: duration }),
        },
      ),
      log: record({}, { level: among('debug', 'info', 'error'), format: text }),
      retry: fc.tuple(between(0, 5), among(0.1, 0.5, 1)),
      plugins: list(
        fc.oneof(name, record({ name }, { options: dictionary(['level', 'paths'], fc.oneof(text, list(text))) })),
      ),
    },
  ),
}

/** What JSON can put in the wrong place. */
export const WRONG_JSON = [
  null,
  true,
  false,
  0,
  -1,
  1.5,
  70_000,
  '',
  ' ',
  'x',
  'Not this',
  'y'.repeat(300),
  [],
  ['x'],
  [1, 2, 3],
  {},
  { x: 1 },
]
/** What a query string can. */
export const WRONG_TEXT = ['x', '0', '-1', '1.5', 'maybe', ['x'], ['open', 'x'], ['1', '2']]

/** Every place in a value, as the object that holds it and its key. */
const placesIn = (holder) =>
  Object.entries(holder).flatMap(([key, part]) => [
    [holder, key],
    ...(part && typeof part === 'object' ? placesIn(part) : []),
  ])

/** `input` after one to three accidents: a part is replaced, removed or given a neighbour. */
export const damaged = (input, wrongValues) =>
  fc
    .tuple(input, list(fc.tuple(fc.nat(), among('replace', 'replace', 'remove', 'add'), among(...wrongValues)), 3, 1))
    .map(([value, accidents]) => {
      const root = { value: structuredClone(value) }
      for (const [position, accident, wrong] of accidents) {
        const places = placesIn(root)
        const [holder, key] = places[position % places.length]
        const part = structuredClone(wrong)
        if (accident === 'replace' || holder === root) holder[key] = part
        else if (Array.isArray(holder)) holder.splice(Number(key), ...(accident === 'add' ? [0, part] : [1]))
        else if (accident === 'add') holder[position % 2 ? 'extra' : 'X-Extra'] = part
        else delete holder[key]
      }
      return root.value
    })

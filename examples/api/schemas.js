import {
  annotate,
  arrayOf,
  exact,
  extend,
  JSTypeChecker,
  omit,
  oneOf,
  parserOf,
  partial,
  pick,
  plainMessage,
  refine,
  transform,
  withDefault,
  withRules,
} from '@x/lib/jstc'

const Shelf = oneOf(['wanted', 'reading', 'read'])

// The one shape. All that the API takes and gives is derived from it.
const Book = {
  id: 'integer(1..)',
  title: annotate(
    transform('string', (text) => text.trim(), 'string(1..200)'),
    { description: 'As on the cover', message: 'Give a title of 1 to 200 characters.' },
  ),
  shelf: withDefault(Shelf, 'wanted'),
  tags: withDefault(arrayOf(/^[a-z-]+$/, { max: 10 }), []),
  rating: withDefault('integer(1..5)|null', null),
  'notes?': 'string(..2000)',
}

const Draft = omit(Book, ['id'])

/** Fills the defaults and drops other keys, so a client cannot choose the id. */
export const NewBook = parserOf(Draft)

/** `partial` drops the defaults, so a patch changes only what it names. `exact` catches a misspelt key. */
export const BookPatch = parserOf(
  refine(exact(partial(Draft)), (patch) => Object.keys(patch).length > 0, { message: 'Name a field to change.' }),
)

/** A query string is all text, which `coerce` converts. */
export const BookQuery = parserOf(
  extend(partial(pick(Book, ['shelf', 'tags'])), {
    offset: withDefault('integer(0..)', 0),
    limit: withDefault('integer(1..100)', 20),
  }),
  { coerce: true },
)

/** Parsing a response keeps the notes out of it. */
export const BookList = parserOf({ total: 'integer(0..)', books: arrayOf(omit(Book, ['notes'])) })

const Books = withRules(
  annotate(arrayOf({ title: Book.title, copies: withDefault('integer(1..9)', 1) }, { min: 1 }), {
    message: 'Name at least one book.',
  }),
  (books, report) => {
    const titles = new Set()
    for (const [index, { title }] of books.entries()) {
      if (titles.has(title)) report({ path: [index, 'title'], message: `${title} is listed twice.` })
      titles.add(title)
    }
  },
)

/** Words every issue that has no message of its own, for people rather than programmers. */
const forPeople = new JSTypeChecker('boundary', { message: plainMessage })

/**
 * A form's names spell paths, such as `books.0.title`. With `coerce: 'form'`, an unticked box is `false`, and a list
 * that was not sent is empty. With `needs`, the rule runs even if other fields are wrong.
 */
export const NewLoan = parserOf(
  withRules(
    { borrower: { email: 'webEmail', remind: 'boolean' }, from: 'isoDate', until: 'isoDate', books: Books },
    ({ from, until }, report) => {
      if (until <= from) report({ path: 'until', message: 'The loan must end after it starts.' })
    },
    { needs: ['from', 'until'] },
  ),
  { checker: forPeople, coerce: 'form' },
)

export const Environment = parserOf(
  {
    HOST: withDefault('hostname|ipv6', '127.0.0.1'),
    PORT: withDefault('integer(0..65535)', 3000),
    MAX_BODY_BYTES: withDefault('integer(1..)', 65_536),
    LOG_REQUESTS: withDefault('boolean', false),
  },
  { coerce: true },
)

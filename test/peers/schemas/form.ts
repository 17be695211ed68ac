// A hotel's booking form, with rules across fields and messages for its guests.
import { allOf, annotate, arrayOf, oneOf, parserOf, refine, transform, withDefault } from '@x/lib/jstc'

const Guest = {
  name: annotate(
    transform('string', (text) => text.trim(), 'string(1..)'),
    { message: 'Enter a name.' },
  ),
  age: annotate('integer(0..120)', { message: 'Enter an age.' }),
} as const

// Each rule has only the fields that it reads, so a mistake elsewhere does not hide it.
const Account = refine(
  {
    password: allOf(
      annotate('string(8..)', { message: 'Use 8 characters.' }),
      annotate(/\d/, { message: 'Use a digit.' }),
    ),
    repeated: 'string',
  },
  ({ password, repeated }) => password === repeated,
  { path: ['repeated'], message: 'The passwords differ.' },
)

const Stay = refine({ arrival: 'isoDate', departure: 'isoDate' }, ({ arrival, departure }) => arrival < departure, {
  path: ['departure'],
  message: 'Leave after you arrive.',
})

const Party = refine(
  { room: withDefault(oneOf(['single', 'double', 'family']), 'double'), guests: arrayOf(Guest, { min: 1 }) },
  ({ room, guests }) => guests.length <= { single: 1, double: 2, family: 5 }[room],
  { path: ['guests'], message: 'Choose a larger room.' },
)

export const Booking = parserOf(
  allOf(Account, Stay, Party, {
    email: annotate('webEmail', { message: 'Enter an email address.' }),
    payment: [
      { method: "'card'", number: transform(/^(\d{4} ?){4}$/, (text) => text.replaceAll(' ', '')) },
      refine(
        { method: "'invoice'", 'company?': 'string', 'taxId?': 'string' },
        ({ company, taxId }) => !company || !!taxId,
        {
          path: ['taxId'],
          message: 'A company needs a tax number.',
        },
      ),
    ],
    terms: annotate(true, { message: 'Accept the terms.' }),
  }),
)

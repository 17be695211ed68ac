import { annotate, arrayOf, JSTypeChecker, oneOf, parserOf, plainMessage, refine } from '@x/lib/jstc'
import { z } from 'zod'

// One order form for all the form tools, in this package and in zod.

export const checker = new JSTypeChecker('boundary', { message: plainMessage })

export const Order = parserOf(
  {
    name: refine('string', (name) => name.trim() !== '', { message: 'Enter a name' }),
    age: 'integer(18..120)|null',
    gift: 'boolean',
    toppings: annotate(arrayOf(oneOf(['ham', 'egg']), { min: 1 }), { message: 'Pick one.' }),
    addr: { zip: 'string(5..5)' },
    rows: arrayOf({ qty: 'integer(1..9)' }),
    note: 'string(..5)',
  },
  { checker, coerce: 'form' },
)

const QUANTITY = 'Enter a whole number from 1 to 9.'
const AGE = 'Enter a whole number from 18 to 120.'

/** zod has to be told, field by field, what a form library gives for a blank number or an unticked group. */
export const ZodOrder = z.object({
  name: z.string().refine((name) => name.trim() !== '', 'Enter a name'),
  age: z.preprocess(
    (age) => (age === '' ? null : age),
    z.coerce.number(AGE).int(AGE).min(18, AGE).max(120, AGE).nullable(),
  ),
  gift: z.boolean(),
  toppings: z.preprocess((toppings) => toppings || [], z.array(z.enum(['ham', 'egg'])).min(1, 'Pick one.')),
  addr: z.object({
    zip: z.string().min(1, { error: 'This field is required.', abort: true }).length(5, 'Enter exactly 5 characters.'),
  }),
  rows: z.array(z.object({ qty: z.coerce.number(QUANTITY).int(QUANTITY).min(1, QUANTITY).max(9, QUANTITY) })),
  note: z.string().max(5, 'Enter at most 5 characters.'),
})

export const LIBRARIES = [
  ['this package', Order],
  ['zod', ZodOrder],
]

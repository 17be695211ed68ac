// form.ts, in zod.
import { z } from 'zod'

const Guest = z.object({
  name: z.string('Enter a name.').trim().min(1),
  age: z.int('Enter an age.').min(0).max(120),
})

const Account = z
  .object({ password: z.string().min(8, 'Use 8 characters.').regex(/\d/, 'Use a digit.'), repeated: z.string() })
  .refine(({ password, repeated }) => password === repeated, { path: ['repeated'], error: 'The passwords differ.' })

const Stay = z
  .object({ arrival: z.iso.date(), departure: z.iso.date() })
  .refine(({ arrival, departure }) => arrival < departure, { path: ['departure'], error: 'Leave after you arrive.' })

const Party = z
  .object({ room: z.enum(['single', 'double', 'family']).default('double'), guests: z.array(Guest).min(1) })
  .refine(({ room, guests }) => guests.length <= { single: 1, double: 2, family: 5 }[room], {
    path: ['guests'],
    error: 'Choose a larger room.',
  })

export const Booking = Account.and(Stay)
  .and(Party)
  .and(
    z.object({
      email: z.email('Enter an email address.'),
      payment: z.discriminatedUnion('method', [
        z.object({
          method: z.literal('card'),
          number: z
            .string()
            .regex(/^(\d{4} ?){4}$/)
            .transform((text) => text.replaceAll(' ', '')),
        }),
        z
          .object({ method: z.literal('invoice'), company: z.string().optional(), taxId: z.string().optional() })
          .refine(({ company, taxId }) => !company || !!taxId, {
            path: ['taxId'],
            error: 'A company needs a tax number.',
          }),
      ]),
      terms: z.literal(true, 'Accept the terms.'),
    }),
  )

import { sValidator } from '@hono/standard-validator'
import { standardSchemaResolver } from '@hookform/resolvers/standard-schema'
import { useForm as useTanStackForm } from '@tanstack/react-form'
import {
  arrayOf,
  type Infer,
  oneOf,
  type Parsed,
  parserOf,
  transform,
  tupleOf,
  withAsyncRules,
  withDefault,
} from '@x/lib/jstc'
import { Hono } from 'hono'
import { hc } from 'hono/client'
import { useController, useFieldArray, useForm } from 'react-hook-form'
import { expectTypeOf } from 'vitest'
import { z } from 'zod'

// This file is only compiled, by `forms-guide.integration.tsx`.

const Order = parserOf(
  {
    addr: { zip: 'string', 'geo?': { lat: 'number' } },
    age: 'integer|null',
    gift: withDefault('boolean', false),
    day: 'Date',
    'avatar?': File,
    size: oneOf(['s', 'l']),
    tags: 'string[]',
    at: tupleOf('number', 'number'),
    words: transform('string', (text) => text.split(' ')),
    rows: arrayOf({ qty: 'integer', parts: arrayOf({ id: 'integer' }) }),
    pay: [{ kind: "'card'", number: 'string' }, { kind: "'cash'" }],
  },
  { coerce: 'form' },
)
const CheckedOrder = withAsyncRules(Order, async () => {})
const ZodOrder = z.object({
  addr: z.object({ zip: z.string() }),
  rows: z.array(z.object({ qty: z.coerce.number<string>() })),
})

const defaultValues: Infer<typeof Order> = {
  addr: { zip: '' },
  age: '',
  day: '',
  size: '',
  tags: [],
  at: ['', 0],
  words: '',
  rows: [{ qty: '', parts: [] }],
  pay: { kind: 'cash' },
}

export function useHookForm(index: number) {
  const { register, control, handleSubmit, formState, watch } = useForm({
    resolver: standardSchemaResolver(Order),
    defaultValues,
  })
  for (const name of ['addr.zip', 'addr.geo.lat', 'gift', 'day', 'avatar', 'tags', 'at.1', 'pay.number'] as const)
    register(name)
  register(`rows.${index}.parts.${index}.id`)
  // @ts-expect-error a misspelt name
  register('addr.zpi')
  useFieldArray({ control, name: 'rows' }).append({ qty: '', parts: [{ id: 1 }] })
  expectTypeOf(useController({ control, name: 'addr.zip' }).field.value).toEqualTypeOf<string>()
  expectTypeOf(watch('age')).toEqualTypeOf<string | number | null>()
  expectTypeOf(formState.errors.rows?.[0]?.qty?.message).toEqualTypeOf<string | undefined>()
  handleSubmit((order) => expectTypeOf(order).toEqualTypeOf<Parsed<typeof Order>>())
  useForm({ resolver: standardSchemaResolver(CheckedOrder) }).register('addr.zip')
  useForm<Infer<typeof Order>, unknown, Parsed<typeof Order>>({ resolver: standardSchemaResolver(Order) })

  const zod = useForm({ resolver: standardSchemaResolver(ZodOrder) })
  zod.register(`rows.${index}.qty`)
  // @ts-expect-error a misspelt name
  zod.register('addr.zpi')
}

export function useTanStack() {
  const form = useTanStackForm({ defaultValues, validators: { onChange: Order, onSubmitAsync: CheckedOrder } })
  form.setFieldValue('rows[0].qty', '2')
  form.pushFieldValue('rows', { qty: 1, parts: [] })
  expectTypeOf(form.getFieldValue('addr.zip')).toEqualTypeOf<string>()
  // @ts-expect-error a misspelt name
  form.getFieldValue('addr.zpi')

  // Where every field is text, the default values need no annotation.
  const Texts = parserOf({ addr: { zip: 'string(5..5)' } }, { coerce: 'form' })
  useTanStackForm({ defaultValues: { addr: { zip: '' } }, validators: { onChange: Texts } })
  useTanStackForm({ defaultValues: { addr: { zip: '' }, rows: [{ qty: '' }] }, validators: { onChange: ZodOrder } })
}

const Search = parserOf({ q: 'string', page: 'integer', tags: 'string[]' }, { coerce: 'form' })
const app = new Hono().post('/search', sValidator('form', Search), (c) => {
  expectTypeOf(c.req.valid('form')).toEqualTypeOf<{ q: string; page: number; tags: string[] }>()
  return c.body(null)
})
export const search = () => hc<typeof app>('/').search.$post({ form: { q: 'a', page: '1', tags: ['x'] } })

// @vitest-environment happy-dom
import { standardSchemaResolver } from '@hookform/resolvers/standard-schema'
import { useForm as useTanStackForm } from '@tanstack/react-form'
import { cleanup, render } from '@testing-library/react'
import { arrayOf, oneOf, parserOf, refine, transform, withAsyncRules, withRules } from '@x/lib/jstc'
import { get, useFieldArray, useForm } from 'react-hook-form'
import { afterEach, describe, expect, it, vi } from 'vitest'
import { z } from 'zod'
import { click, control, submit, type } from './forms-page.js'
import { checker, LIBRARIES, Order } from './forms-support.js'

afterEach(cleanup)

const form = (definition) => parserOf(definition, { checker, coerce: 'form' })

const WRONG = {
  name: 'Enter a name',
  age: 'Enter a whole number from 18 to 120.',
  toppings: 'Pick one.',
  'addr.zip': 'This field is required.',
  'rows.1.qty': 'Enter a whole number from 1 to 9.',
}
const RIGHT = {
  name: 'Kim',
  age: null,
  gift: false,
  toppings: ['egg'],
  addr: { zip: '01234' },
  rows: [{ qty: 1 }, { qty: 2 }],
  note: '',
}
const TEXTS = ['name', 'age', 'addr.zip', 'note']

async function fillInOrder(onSubmit) {
  await type({ age: '7', 'rows.0.qty': '1', 'rows.1.qty': 'x' })
  expect(await submit()).toEqual(WRONG)
  await type({ name: 'Kim', age: '', 'addr.zip': '01234', 'rows.1.qty': '2' })
  await click(control('toppings', 'egg'))
  expect(await submit()).toEqual({})
  expect(onSubmit.mock.calls.map(([value]) => value)).toStrictEqual([RIGHT])
}

describe('react-hook-form', () => {
  function HookForm({ schema, onSubmit, names, children, defaultValues = undefined }) {
    const hook = useForm({ resolver: standardSchemaResolver(schema), defaultValues })
    const messageAt = (name) =>
      get(hook.formState.errors, name)?.message ?? get(hook.formState.errors, name)?.root?.message
    return (
      <form onSubmit={hook.handleSubmit(onSubmit)}>
        {children(hook)}
        {names.map((name) => (
          <output key={name} id={name}>
            {messageAt(name)}
          </output>
        ))}
      </form>
    )
  }

  function Rows({ hook }) {
    const { fields, remove } = useFieldArray({ control: hook.control, name: 'rows' })
    return fields.map(({ id }, index) => (
      <p key={id}>
        <input {...hook.register(`rows.${index}.qty`)} />
        <button type="button" name={`remove.${index}`} onClick={() => remove(index)} />
      </p>
    ))
  }

  /** Renders a form with these controls, and gives the function that gets its values. */
  function rendered(schema, names, controls, defaultValues = undefined) {
    const onSubmit = vi.fn()
    render(<HookForm {...{ schema, onSubmit, names, defaultValues }}>{controls}</HookForm>)
    return onSubmit
  }

  it.each(LIBRARIES)('shows each message at its field, and submits the parsed values, with %s', async (_, schema) => {
    const controls = (hook) => (
      <>
        {TEXTS.map((name) => (
          <input key={name} {...hook.register(name)} />
        ))}
        <input type="checkbox" {...hook.register('gift')} />
        <input type="checkbox" value="ham" {...hook.register('toppings')} />
        <input type="checkbox" value="egg" {...hook.register('toppings')} />
        <Rows hook={hook} />
      </>
    )
    await fillInOrder(rendered(schema, Object.keys(WRONG), controls, { rows: [{ qty: '' }, { qty: '' }] }))
  })

  it.each([
    ['this package', form({ rows: arrayOf({ qty: 'integer' }, { min: 1 }) })],
    ['zod', z.object({ rows: z.array(z.object({ qty: z.coerce.number() })).min(1, 'Include at least 1 item.') })],
  ])('shows the message of a field array that has lost its last row, with %s', async (_, schema) => {
    rendered(schema, ['rows'], (hook) => <Rows hook={hook} />, { rows: [{ qty: '1' }] })
    await click(control('remove.0'))
    expect(await submit()).toEqual({ rows: 'Include at least 1 item.' })
  })

  it('reads a lone box of a list, radio buttons, numbers, dates and a disabled field', async () => {
    const Mixed = form({
      tags: 'string[]',
      size: oneOf(['s', 'l']),
      terms: true,
      n: 'integer',
      day: 'Date|null',
      'off?': 'integer',
    })
    const onSubmit = rendered(
      Mixed,
      ['tags', 'size', 'terms', 'n', 'day'],
      ({ register }) => (
        <>
          <input type="checkbox" value="new" {...register('tags')} />
          <input type="radio" value="s" {...register('size')} />
          <input type="radio" value="l" {...register('size')} />
          <input type="checkbox" value="yes" {...register('terms')} />
          <input {...register('n', { valueAsNumber: true })} />
          <input type="date" {...register('day')} />
          <input {...register('off', { disabled: true })} />
        </>
      ),
      { tags: [] },
    )
    expect(await submit()).toEqual({
      size: 'Choose one of: s, l.',
      terms: 'Tick this box.',
      n: 'Enter a whole number.',
    })
    for (const element of [control('tags'), control('size', 'l'), control('terms')]) await click(element)
    await type({ n: '3', day: '2031-05-10' })
    expect(await submit()).toEqual({})
    expect(onSubmit.mock.calls[0][0]).toStrictEqual({
      tags: ['new'],
      size: 'l',
      terms: true,
      n: 3,
      day: new Date('2031-05-10'),
    })
  })

  it('reads radio buttons that may be left alone, and a file input', async () => {
    const Optional = form({ size: oneOf(['s', 'l', null]), photos: transform(FileList, (files) => [...files]) })
    const onSubmit = rendered(Optional, [], ({ register }) => (
      <>
        <input type="radio" value="s" {...register('size')} />
        <input type="radio" value="l" {...register('size')} />
        <input type="file" {...register('photos')} />
      </>
    ))
    await submit()
    expect(onSubmit.mock.calls[0][0]).toStrictEqual({ size: null, photos: [] })
  })

  it('takes the member of a union that a box picks', async () => {
    const Shipping = form([{ ship: true, zip: 'string(5..5)' }, { ship: false }])
    const onSubmit = rendered(Shipping, ['zip'], ({ register }) => (
      <>
        <input type="checkbox" {...register('ship')} />
        <input {...register('zip')} />
      </>
    ))
    expect([await submit(), onSubmit.mock.calls[0][0]]).toEqual([{}, { ship: false }])
    await click(control('ship'))
    expect(await submit()).toEqual({ zip: 'This field is required.' })
  })

  it('shows the messages of rules across fields, and of asynchronous ones', async () => {
    const matches = ({ a, b }, report) => a === b || report({ path: 'b', message: 'They differ.' })
    const Pair = form(withRules({ name: 'string(1..)', a: 'string', b: 'string' }, matches, { needs: ['a', 'b'] }))
    const SignUp = withAsyncRules(Pair, async (_, report) => report({ path: 'name', message: 'Taken.' }))
    const names = ['name', 'a', 'b']
    rendered(SignUp, names, ({ register }) => names.map((name) => <input key={name} {...register(name)} />))
    await type({ a: 'x' })
    expect(await submit()).toEqual({ name: 'This field is required.', b: 'They differ.' })
    await type({ name: 'kim', b: 'x' })
    expect(await submit()).toEqual({ name: 'Taken.' })
  })
})

describe('TanStack Form', () => {
  const submitterOf = (api) => (event) => {
    event.preventDefault()
    api.handleSubmit()
  }
  const messageOf = (field) => field.state.meta.errors[0]?.message

  function Text({ field }) {
    const name = field.name.replace(/\[(\d+)\]/, '.$1')
    return (
      <>
        <input name={name} value={field.state.value} onChange={({ target }) => field.handleChange(target.value)} />
        <output id={name}>{messageOf(field)}</output>
      </>
    )
  }

  function OrderForm({ schema, onSubmit }) {
    const api = useTanStackForm({
      defaultValues: {
        name: '',
        age: '',
        gift: false,
        toppings: [],
        addr: { zip: '' },
        rows: [{ qty: '' }, { qty: '' }],
        note: '',
      },
      validators: { onChange: schema },
      // It submits what was entered, whatever the schema gives.
      onSubmit: ({ value }) => onSubmit(schema.parse(value)),
    })
    return (
      <form onSubmit={submitterOf(api)}>
        {[...TEXTS, 'rows[0].qty', 'rows[1].qty'].map((name) => (
          <api.Field key={name} name={name}>
            {(field) => <Text field={field} />}
          </api.Field>
        ))}
        <api.Field name="toppings">
          {(field) => (
            <>
              <input type="checkbox" name="toppings" value="egg" onChange={() => field.pushValue('egg')} />
              <output id="toppings">{messageOf(field)}</output>
            </>
          )}
        </api.Field>
      </form>
    )
  }

  it.each(LIBRARIES)('shows each message at its field, and submits the parsed values, with %s', async (_, schema) => {
    const onSubmit = vi.fn()
    render(<OrderForm schema={schema} onSubmit={onSubmit} />)
    await fillInOrder(onSubmit)
  })

  it('shows the message of an asynchronous rule', async () => {
    const SignUp = withAsyncRules(form({ name: 'string' }), async (_, report) =>
      report({ path: 'name', message: 'Taken.' }),
    )
    function Name() {
      const api = useTanStackForm({ defaultValues: { name: 'kim' }, validators: { onSubmitAsync: SignUp } })
      return (
        <form onSubmit={submitterOf(api)}>
          <api.Field name="name">{(field) => <Text field={field} />}</api.Field>
        </form>
      )
    }
    render(<Name />)
    await submit()
    await vi.waitFor(() => expect(document.querySelector('output').textContent).toBe('Taken.'), { timeout: 60_000 })
  })

  const isFilled = (name) => name !== ''
  it.each([
    ['this package', form(refine('string', isFilled, { message: 'Enter a name' })), form('integer(1..)')],
    ['zod', z.string().refine(isFilled, 'Enter a name'), z.string().min(1, 'This field is required.')],
  ])('takes a schema for each field, with %s', async (_, name, age) => {
    function Fields() {
      const api = useTanStackForm({ defaultValues: { name: '', age: '' } })
      return (
        <form onSubmit={submitterOf(api)}>
          {Object.entries({ name, age }).map(([key, onChange]) => (
            <api.Field key={key} name={key} validators={{ onChange }}>
              {(field) => <Text field={field} />}
            </api.Field>
          ))}
        </form>
      )
    }
    render(<Fields />)
    expect(await submit()).toEqual({ name: 'Enter a name', age: 'This field is required.' })
  })
})

describe("happy-dom's FormData", () => {
  it('is read, with its files', () => {
    const { container } = render(
      <form>
        <input name="name" defaultValue="Kim" />
        <input name="age" />
        <input name="toppings" type="checkbox" value="egg" defaultChecked />
        <input name="addr.zip" defaultValue="01234" />
        <input name="rows[0].qty" defaultValue="1" />
        <input name="rows[1].qty" defaultValue="2" />
        <input name="note" />
        <input name="avatar" type="file" />
      </form>,
    )
    const data = new FormData(container.firstChild)
    expect(Order.parse(data)).toStrictEqual(RIGHT)
    const Upload = parserOf({ name: 'string', 'avatar?': File }, { coerce: true })
    for (const source of [data, Object.fromEntries(data)]) expect(Upload.parse(source)).toStrictEqual({ name: 'Kim' })
    data.set('avatar', new File(['x'], 'x.txt'))
    expect(Upload.parse(data).avatar.name).toBe('x.txt')
  })
})

import { spawnSync } from 'node:child_process'
import { once } from 'node:events'
import { parseWithZod } from '@conform-to/zod/v4'
import { serve } from '@hono/node-server'
import { sValidator } from '@hono/standard-validator'
import { arrayOf, flattenIssues, oneOf, parserOf } from '@x/lib/jstc'
import { Hono } from 'hono'
import { chromium } from 'playwright-core'
import { afterAll, beforeAll, describe, expect, it } from 'vitest'
import { z } from 'zod'
import { checker } from './forms-support.js'

// A form that Chromium really sends, read through Hono's validator, as `FormData`, and by Conform with zod.

const FIELDS = `
  <input name="name"> <input name="age" type="number"> <input name="day" type="date">
  <input name="terms" type="checkbox">
  <input name="toppings" type="checkbox" value="ham"> <input name="toppings" type="checkbox" value="egg">
  <select name="sizes" multiple><option>s<option>l</select>
  <input name="ids"> <input name="ids">
  <input name="notify.sms" type="checkbox">
  <input name="rows[0].qty" value="1"> <input name="rows[1].qty" value="2">
  <textarea name="note" maxlength="3"></textarea>
  <input name="gift" type="hidden" value="0"> <input name="gift" type="checkbox" value="1">`
const FILES = '<input name="avatar" type="file"> <input name="photos[]" type="file" multiple>'

const Order = parserOf(
  {
    name: 'string(1..)',
    age: 'integer|null',
    'day?': 'Date',
    terms: 'boolean',
    toppings: arrayOf(oneOf(['ham', 'egg']), { min: 1 }),
    sizes: 'string[]',
    ids: 'integer[]',
    notify: { sms: 'boolean' },
    rows: arrayOf({ qty: 'integer(1..9)' }),
    note: 'string(..3)',
    gift: 'boolean',
    'avatar?': File,
    photos: arrayOf(File),
  },
  { checker, coerce: 'form' },
)

/** Conform converts text and fills lists. The rest is what its users write by hand. */
const ZodOrder = z.object({
  name: z.string(),
  age: z.int().nullable().default(null),
  day: z.date().optional(),
  terms: z.boolean().default(false),
  toppings: z.array(z.enum(['ham', 'egg'])).min(1),
  sizes: z.array(z.string()),
  ids: z.array(z.int().optional()).transform((ids) => ids.filter((id) => id !== undefined)),
  notify: z.object({ sms: z.boolean().default(false) }),
  rows: z.array(z.object({ qty: z.int().min(1).max(9) })),
  note: z
    .string()
    .default('')
    .transform((text) => text.replaceAll('\r\n', '\n')),
  gift: z.array(z.string()).transform((values) => values.at(-1) === '1'),
  avatar: z.file().optional(),
  photos: z.array(z.file().optional()).transform((files) => files.filter(Boolean)),
})

const asJson = (value) =>
  JSON.stringify(value, (_, part) => (part instanceof File ? `${part.name}, ${part.size} B` : part))
const outcomeOf = ({ ok, value, issues }) => (ok ? value : { wrong: Object.keys(flattenIssues(issues).fields) })

function conform(data) {
  const { status, value, error } = parseWithZod(data, { schema: ZodOrder })
  return status === 'success' ? value : { wrong: Object.keys(error).map((name) => name.replace(/\[(\d+)\]/, '.$1')) }
}

const app = new Hono()
  .get('/', (c) => {
    const { encoding, to } = c.req.query()
    const fields = encoding.startsWith('multipart') ? FIELDS + FILES : FIELDS
    return c.html(`<form method="post" action="/${to}" enctype="${encoding}">${fields}<button>Send</button></form>`)
  })
  .post(
    '/validator',
    sValidator('form', Order, ({ success, error }, c) =>
      success ? undefined : c.text(asJson(outcomeOf({ issues: error }))),
    ),
    (c) => c.text(asJson(c.req.valid('form'))),
  )
  .post('/form-data', async (c) => c.text(asJson(outcomeOf(Order.tryParse(await c.req.formData())))))
  .post('/body', async (c) =>
    c.text(asJson(outcomeOf(Order.tryParse(await c.req.parseBody({ all: true, dot: true }))))),
  )
  .post('/conform', async (c) => c.text(asJson(conform(await c.req.formData()))))

const executablePath =
  process.env.CHROMIUM ?? spawnSync('sh', ['-c', 'command -v chromium'], { encoding: 'utf8' }).stdout?.trim()

describe.skipIf(!executablePath && !process.env.CI)('a form that Chromium sends', () => {
  let server: ReturnType<typeof serve>
  let browser: Awaited<ReturnType<typeof chromium.launch>>

  beforeAll(async () => {
    server = serve({ fetch: app.fetch, hostname: '127.0.0.1', port: 0 })
    await once(server, 'listening')
    browser = await chromium.launch({ executablePath, args: ['--disable-gpu', '--disable-quic'], timeout: 0 })
  })

  afterAll(async () => {
    await browser?.close()
    server.close()
  })

  /** Fills the form in once for each way of reading it, and expects the same of them all. */
  async function expectOf(encoding, fillIn, expected) {
    const page = await browser.newPage()
    page.setDefaultTimeout(0)
    for (const to of ['validator', 'form-data', 'body', 'conform']) {
      await page.goto(`http://127.0.0.1:${server.address().port}/?${new URLSearchParams({ encoding, to })}`)
      await fillIn(page)
      await Promise.all([page.waitForURL(`**/${to}`), page.click('button')])
      expect.soft(JSON.parse(await page.textContent('pre')), to).toEqual(expected)
    }
    await page.close()
  }

  async function fillInLeast(page) {
    await page.fill('[name=name]', 'Kim')
    await page.check('[value=egg]')
  }

  const LEAST = {
    name: 'Kim',
    age: null,
    terms: false,
    toppings: ['egg'],
    sizes: [],
    ids: [],
    notify: { sms: false },
    rows: [{ qty: 1 }, { qty: 2 }],
    note: '',
    gift: false,
    photos: [],
  }

  describe.each(['application/x-www-form-urlencoded', 'multipart/form-data'])('as %s', (encoding) => {
    it('has its issues at its fields', () =>
      expectOf(encoding, (page) => page.fill('[name="rows[1].qty"]', '10'), {
        wrong: ['name', 'toppings', 'rows.1.qty'],
      }))

    it('means something by all that was left alone', () => expectOf(encoding, fillInLeast, LEAST))

    it('gives all that was entered', () => {
      async function fillIn(page) {
        await fillInLeast(page)
        await page.fill('[name=age]', '30')
        await page.fill('[name=day]', '2031-05-10')
        for (const box of ['[name=terms]', '[value=ham]', '[name="notify.sms"]', '[name=gift][value="1"]'])
          await page.check(box)
        await page.selectOption('[name=sizes]', ['l'])
        await page.locator('[name=ids]').last().fill('7')
        await page.fill('[name=note]', 'ä\nb')
      }
      const entered = {
        age: 30,
        day: '2031-05-10T00:00:00.000Z',
        terms: true,
        toppings: ['ham', 'egg'],
        sizes: ['l'],
        ids: [7],
        notify: { sms: true },
        note: 'ä\nb',
        gift: true,
      }
      return expectOf(encoding, fillIn, { ...LEAST, ...entered })
    })
  })

  it('gives the files that were chosen, even an empty one', () => {
    const file = (name, text) => ({ name, mimeType: 'text/plain', buffer: Buffer.from(text) })
    async function fillIn(page) {
      await fillInLeast(page)
      await page.setInputFiles('[name=avatar]', file('empty.txt', ''))
      await page.setInputFiles('[name="photos[]"]', [file('a.txt', 'a'), file('b.txt', 'bb')])
    }
    return expectOf('multipart/form-data', fillIn, {
      ...LEAST,
      avatar: 'empty.txt, 0 B',
      photos: ['a.txt, 1 B', 'b.txt, 2 B'],
    })
  })
})

describe.each([
  ['this package', parserOf({ q: 'string', 'page?': 'integer', tags: 'string[]' }, { coerce: 'form' })],
  [
    'zod',
    z.object({
      q: z.string(),
      page: z.preprocess((page) => page || undefined, z.coerce.number().optional()),
      tags: z.preprocess((tags) => [tags ?? []].flat(), z.array(z.string())),
    }),
  ],
])("Hono's validator of a search form, with %s", (_, Search) => {
  const search = new Hono().get('/', sValidator('query', Search), (c) => c.json(c.req.valid('query')))

  it.each([
    ['q=a&page=', { q: 'a', tags: [] }],
    ['q=&page=2&tags=x', { q: '', page: 2, tags: ['x'] }],
    ['q=a&tags=x&tags=y', { q: 'a', tags: ['x', 'y'] }],
  ])('reads %s', async (query, expected) => {
    expect(await (await search.request(`/?${query}`)).json()).toEqual(expected)
  })

  it('answers a wrong one with its issues', async () => {
    const response = await search.request('/?q=a&page=x')
    expect([response.status, (await response.json()).error]).toMatchObject([400, [{ path: ['page'] }]])
  })
})

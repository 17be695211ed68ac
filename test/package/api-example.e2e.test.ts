import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { cpSync } from 'node:fs'
import { join } from 'node:path'
import { createInterface } from 'node:readline'
import { Ajv2020 } from 'ajv/dist/2020.js'
import { chromium } from 'playwright-core'
import { expect, it, onTestFinished } from 'vitest'
import { checkout, exec, folderWith, itWith, plainEnv } from '../support/consumer.js'

function exampleFolder() {
  const cwd = folderWith()
  cpSync(join(checkout, 'examples/api'), cwd, { recursive: true })
  return cwd
}

/** Starts the example on a free loopback port, for this test only. */
async function start(env = {}) {
  const server = spawn(process.execPath, ['server.js'], {
    cwd: exampleFolder(),
    env: { ...plainEnv, PORT: '0', ...env },
    stdio: ['ignore', 'pipe', 'inherit'],
  })
  const closed = once(server, 'close')
  onTestFinished(async () => {
    server.kill()
    await closed
  })
  const lines = createInterface(server.stdout)[Symbol.asyncIterator]()
  const nextLine = async () => (await lines.next()).value
  const [, port] = /^Listening on 127\.0\.0\.1, port (\d+)$/.exec(await nextLine())
  async function send(method, path, data) {
    const body = typeof data === 'string' ? data : JSON.stringify(data)
    const response = await fetch(`http://127.0.0.1:${port}${path}`, { method, body })
    return [response.status, await response.json()]
  }
  return { send, nextLine, origin: `http://127.0.0.1:${port}` }
}

const EMMA = { id: 1, title: 'Emma', shelf: 'wanted', tags: [], rating: null }

it('creates a book with its defaults, and without keys that it does not know', async () => {
  const { send } = await start()
  expect(await send('POST', '/books', { id: 99, title: ' Emma ', owner: 'root' })).toEqual([201, EMMA])
})

it('patches only the fields that are named', async () => {
  const { send } = await start()
  await send('POST', '/books', { title: 'Emma', shelf: 'reading', tags: ['novel'] })
  expect(await send('PATCH', '/books/1', { rating: 5 })).toEqual([
    200,
    { ...EMMA, shelf: 'reading', tags: ['novel'], rating: 5 },
  ])
})

it('lists by a query string, without the notes', async () => {
  const { send } = await start()
  await send('POST', '/books', { title: 'Emma', notes: 'Private' })
  await send('POST', '/books', { title: 'Walden', shelf: 'read', tags: ['essay', 'nature'] })
  await send('POST', '/books', { title: 'Essays', shelf: 'read', tags: ['essay'] })
  const titles = async (query) => (await send('GET', `/books?${query}`))[1].books.map(({ title }) => title)
  expect(await send('GET', '/books?limit=1')).toEqual([200, { total: 3, books: [EMMA] }])
  expect(await titles('shelf=&limit=')).toEqual(['Emma', 'Walden', 'Essays'])
  expect(await titles('shelf=read&offset=1')).toEqual(['Essays'])
  expect(await titles('tags=essay')).toEqual(['Walden', 'Essays'])
  expect(await titles('tags=essay&tags=nature')).toEqual(['Walden'])
})

it('refuses bad requests, and changes nothing', async () => {
  const { send } = await start({ MAX_BODY_BYTES: '100' })
  await send('POST', '/books', { title: 'Emma' })
  const refusal = (...issues) => [422, { issues }]
  expect(await send('POST', '/books', { title: ' ', tags: ['Novel'] })).toMatchObject(
    refusal({ path: ['title'], message: 'Give a title of 1 to 200 characters.' }, { path: ['tags', 0] }),
  )
  expect(await send('PATCH', '/books/1', { shelf: 'read', id: 2 })).toMatchObject(refusal({ path: ['id'] }))
  expect(await send('PATCH', '/books/1', {})).toEqual(refusal({ path: [], message: 'Name a field to change.' }))
  expect(await send('GET', '/books?limit=0x10')).toMatchObject(refusal({ path: ['limit'] }))
  expect(await send('POST', '/books', '{"title":')).toEqual([400, { error: 'The body is not JSON.' }])
  expect(await send('POST', '/books', { title: 'x'.repeat(200_000) })).toEqual([
    413,
    { error: 'The body is over 100 bytes.' },
  ])
  expect(await send('PATCH', '/books/2', { rating: 1 })).toEqual([404, { error: 'There is no such book.' }])
  expect(await send('DELETE', '/books/1')).toEqual([404, { error: 'There is no such route.' }])
  expect(await send('GET', '/books')).toEqual([200, { total: 1, books: [EMMA] }])
})

it('serves JSON Schema that fits its requests and responses', async () => {
  const { send } = await start()
  const [, schemas] = await send('GET', '/schemas')
  const ajv = new Ajv2020({ allowUnionTypes: true })
  await send('POST', '/books', { title: 'Emma' })
  expect(schemas.create).toMatchObject({
    required: ['title'],
    properties: { title: { description: 'As on the cover' } },
  })
  expect([{ rating: 5 }, { ratign: 5 }].map((patch) => ajv.validate(schemas.patch, patch))).toEqual([true, false])
  expect(ajv.validate(schemas.list, (await send('GET', '/books'))[1])).toBe(true)
  expect(ajv.validate(schemas.list, { total: 1, books: [{ id: 1, title: 'Emma' }] })).toBe(false)
})

itWith('chromium')(
  'shows each message beside its field in a browser, and takes the form once it is right',
  async () => {
    const { origin } = await start()
    const executablePath = exec('sh', ['-c', 'command -v chromium']).stdout.trim()
    const browser = await chromium.launch({ executablePath, args: ['--disable-gpu', '--disable-quic'], timeout: 0 })
    onTestFinished(() => browser.close())
    const page = await browser.newPage()
    page.setDefaultTimeout(0)

    /** Submits the form. Gives the text beside each field that names that text as its description. */
    async function submit(values) {
      for (const [name, value] of Object.entries(values)) await page.fill(`[name="${name}"]`, value)
      await Promise.all([page.waitForEvent('load'), page.click('button')])
      return page.$$eval('[aria-invalid]', (fields) =>
        Object.fromEntries(
          fields.map((field) => {
            const beside = field.parentElement.querySelector(`[id="${field.getAttribute('aria-describedby')}"]`)
            return [field.name, beside.checkVisibility() && beside.textContent]
          }),
        ),
      )
    }

    await page.goto(`${origin}/loans/new`)
    expect(await submit({})).toEqual({
      'borrower.email': 'This field is required.',
      from: 'This field is required.',
      until: 'This field is required.',
      books: 'Name at least one book.',
    })
    expect(await submit({ 'borrower.email': 'ada', from: '2031-05-10', until: '2031-05-01' })).toEqual({
      'borrower.email': 'Enter a valid email address.',
      until: 'The loan must end after it starts.',
      books: 'Name at least one book.',
    })

    // The second row stays blank, and the messages still find the third.
    const title = '"><b>Emma</b>'
    expect(
      await submit({ 'borrower.email': 'ada@mail.example', 'books.0.title': title, 'books.2.copies': '12' }),
    ).toEqual({
      until: 'The loan must end after it starts.',
      'books.2.title': 'Give a title of 1 to 200 characters.',
      'books.2.copies': 'Enter a whole number from 1 to 9.',
    })
    expect(await submit({ until: '2031-05-20', 'books.2.title': title, 'books.2.copies': '2' })).toEqual({
      'books.2.title': `${title} is listed twice.`,
    })
    expect(await page.inputValue('[name="books.0.title"]')).toBe(title)

    expect(await submit({ 'books.2.title': ' Walden ' })).toEqual({})
    expect(await page.locator('li').allTextContents()).toEqual([`1 × ${title}`, '2 × Walden'])
    expect(await page.textContent('p')).toContain('gets no reminder')
  },
)

it('reads a flag from its environment', async () => {
  const { send, nextLine } = await start({ LOG_REQUESTS: 'yes', HOST: '' })
  await send('GET', '/books')
  expect(await nextLine()).toBe('GET /books 200')
})

it('does not start in a wrong environment, and names each variable', () => {
  const env = { PORT: '70000', LOG_REQUESTS: 'loud' }
  const { status, stdout, stderr } = exec(process.execPath, ['server.js'], { cwd: exampleFolder(), env })
  expect([status, stdout]).toEqual([1, ''])
  expect(stderr).toMatch(/^env\.PORT: expected integer .*\nenv\.LOG_REQUESTS: expected boolean.*\n$/)
})

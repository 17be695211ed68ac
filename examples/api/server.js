// A reading list, kept in memory. Start it with `PORT=3000 node server.js`.
//
//   POST  /books                               { "title": "Emma", "tags": ["novel"] }
//   PATCH /books/1                             { "shelf": "read", "rating": 5 }
//   GET   /books?shelf=read&tags=novel&limit=5
//   GET   /schemas                             the JSON Schema of each of these
//   GET   /loans/new                           a form for a browser, which posts to /loans
import { createServer } from 'node:http'
import { flattenIssues, TypeCheckError } from '@x/lib/jstc'
import { loanForm, loanReceipt } from './pages.js'
import { BookList, BookPatch, BookQuery, Environment, NewBook, NewLoan } from './schemas.js'

function readEnvironment() {
  try {
    return Environment.parse(process.env, 'env')
  } catch (error) {
    console.error(error.message)
    process.exit(1)
  }
}

const env = readEnvironment()
const books = new Map()

class HttpError extends Error {
  constructor(status, message) {
    super(message)
    this.status = status
  }
}

async function readText(request) {
  const chunks = []
  let size = 0
  // The rest of a large body is read and dropped, since leaving the loop would close the socket before the answer.
  for await (const chunk of request) {
    size += chunk.length
    if (size <= env.MAX_BODY_BYTES) chunks.push(chunk)
  }
  if (size > env.MAX_BODY_BYTES) throw new HttpError(413, `The body is over ${env.MAX_BODY_BYTES} bytes.`)
  return Buffer.concat(chunks).toString()
}

async function readJson(request) {
  const text = await readText(request)
  try {
    return JSON.parse(text)
  } catch {
    throw new HttpError(400, 'The body is not JSON.')
  }
}

function create(body) {
  const book = { id: books.size + 1, ...NewBook.parse(body) }
  books.set(book.id, book)
  return book
}

function patch(id, body) {
  if (!books.has(id)) throw new HttpError(404, 'There is no such book.')
  return Object.assign(books.get(id), BookPatch.parse(body))
}

function list(searchParams) {
  const { shelf, tags = [], offset, limit } = BookQuery.parse(searchParams)
  const found = [...books.values()].filter(
    (book) => (!shelf || book.shelf === shelf) && tags.every((tag) => book.tags.includes(tag)),
  )
  return BookList.parse({ total: found.length, books: found.slice(offset, offset + limit) })
}

function lend(sent) {
  // Without its empty inputs, a row that was left blank is no row.
  const loan = NewLoan.tryParse(new URLSearchParams([...sent].filter(([, value]) => value !== '')))
  return loan.ok ? [201, loanReceipt(loan.value)] : [422, loanForm(sent, flattenIssues(loan.issues))]
}

const describe = () => ({
  create: NewBook.toJSONSchema(),
  patch: BookPatch.toJSONSchema(),
  query: BookQuery.toJSONSchema(),
  list: BookList.toJSONSchema({ io: 'output' }),
})

async function answer(request) {
  const [, path, query] = /^([^?]*)(.*)$/.exec(request.url)
  const route = `${request.method} ${path}`
  if (route === 'POST /books') return [201, create(await readJson(request))]
  if (route === 'GET /books') return [200, list(new URLSearchParams(query))]
  if (route === 'GET /schemas') return [200, describe()]
  if (route === 'GET /loans/new') return [200, loanForm()]
  if (route === 'POST /loans') return lend(new URLSearchParams(await readText(request)))
  const [, id] = /^PATCH \/books\/(\d+)$/.exec(route) ?? []
  if (id) return [200, patch(Number(id), await readJson(request))]
  throw new HttpError(404, 'There is no such route.')
}

function answerFailure(error) {
  // No issue holds a checked value, so they are safe to send and to log.
  if (error instanceof TypeCheckError)
    return [422, { issues: error.issues.map(({ path, message }) => ({ path, message })) }]
  if (error instanceof HttpError) return [error.status, { error: error.message }]
  console.error(error)
  return [500, { error: 'Something went wrong.' }]
}

const server = createServer(async (request, response) => {
  const [status, body] = await answer(request).catch(answerFailure)
  if (env.LOG_REQUESTS) console.log(request.method, request.url, status)
  if (typeof body === 'string') response.writeHead(status, { 'content-type': 'text/html; charset=utf-8' }).end(body)
  else response.writeHead(status, { 'content-type': 'application/json' }).end(JSON.stringify(body))
})

server.listen(env.PORT, env.HOST, () => console.log(`Listening on ${env.HOST}, port ${server.address().port}`))

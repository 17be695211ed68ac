import { readFile } from 'node:fs/promises'
import { CliError } from '@x/lib/cli'
import { JSTypeChecker } from '@x/lib/jstc'

// One checker serves the log's records and the command line, so `route` means the same in both.
export const checker = new JSTypeChecker().addCustomHandler(
  'route',
  (value) => typeof value === 'string' && value.startsWith('/'),
  { description: 'a path that starts with /' },
)

const Request = checker.type({
  time: 'isoDateTime',
  method: "'GET'|'POST'|'PUT'|'DELETE'",
  route: 'route',
  status: 'integer(100..599)',
  ms: 'number(0..)',
  'client?': 'ipv4|ipv6',
})

/** Reads a log with one JSON record a line, and sorts its lines into valid requests and problems. */
export async function readLog(file) {
  const text = await readFile(file, 'utf8').catch((cause) => {
    throw new CliError(`Cannot read ${file}.`, { cause, hint: 'Give the path of a log with one JSON record a line.' })
  })
  const requests = []
  const problems = []
  for (const [index, line] of text.split('\n').entries()) {
    if (line.trim() === '') continue
    try {
      requests.push(Request.assert(JSON.parse(line.trim())))
    } catch (error) {
      problems.push(...error.message.split('\n').map((message) => `${file}:${index + 1}: ${message}`))
    }
  }
  return { requests, problems }
}

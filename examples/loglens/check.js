import { CliError, command, positional } from '@x/lib/cli'
import { readLog } from './records.js'

export default command({
  name: 'check',
  desc: 'List the lines that are not valid requests',
  options: { file: positional().desc('The log to read').required().complete('file') },
  tool: 'read',
  async handler({ file }, { stdout }) {
    const { requests, problems } = await readLog(file)
    for (const problem of problems) stdout.write(`${problem}\n`)
    if (problems.length > 0) throw new CliError(`${file} has invalid lines.`)
    stdout.write(`All ${requests.length} requests are valid.\n`)
  },
})

// Runs contestants in processes of their own. They always take turns, so that a busy moment hits all alike.
import { execFileSync, fork } from 'node:child_process'

const IS_SHORT = !!process.env.BENCH_SHORT

const median = (values) => values.sort((a, b) => a - b)[values.length >> 1]

/** The median of each column, over `rounds` rows. */
async function medians(rounds, row) {
  const rows = []
  while (rows.length < (IS_SHORT ? 1 : rounds)) rows.push(await row())
  return rows[0].map((_, column) => median(rows.map((each) => each[column])))
}

/** Each contestant's best sample, which leaves out warm-up and other work on its core. */
export async function bestOf(samples, contestants, sample) {
  const best = contestants.map(() => Infinity)
  for (let turn = 0; turn < samples; turn++) {
    for (const [index, contestant] of contestants.entries())
      best[index] = Math.min(best[index], await sample(contestant))
  }
  return best
}

function reply(worker) {
  return new Promise((resolve, reject) => {
    const failed = () => reject(new Error(`Failed: ${worker.spawnargs.join(' ')}`))
    worker.once('exit', failed).once('message', (message) => {
      worker.off('exit', failed)
      resolve(message)
    })
  })
}

/** One figure for each list of worker arguments. */
export const inWorkers = (contestants, { flags = [], rounds = 3, samples = 20 } = {}) =>
  medians(rounds, async () => {
    const workers = contestants.map((args) => fork('worker.mjs', args, { execArgv: flags }))
    try {
      await Promise.all(workers.map(reply))
      return await bestOf(samples, workers, (worker) => {
        worker.send('sample')
        return reply(worker)
      })
    } finally {
      for (const worker of workers) worker.kill()
    }
  })

/** One figure for each file, which prints what matches `output` and then its own figure. A sample is a new process of `node`. */
export const inPrograms = (node, files, output, cwd) =>
  bestOf(IS_SHORT ? 10 : 25, files, (file) => {
    const printed = execFileSync(node, [file], { cwd, encoding: 'utf8' })
    const lastLine = printed.trimEnd().lastIndexOf('\n') + 1
    const figure = Number(printed.slice(lastLine))
    if (!output.test(printed.slice(0, lastLine)) || !(figure > 0))
      throw new Error(`${file} gave a wrong result: ${printed}`)
    return figure
  })

import { DefaultReporter } from 'vitest/node'

/** Prints failures and the summary, and nothing of the files that pass. */
export default class SummaryReporter extends DefaultReporter {
  printTestModule(module) {
    if (module.state() === 'failed') super.printTestModule(module)
  }
}

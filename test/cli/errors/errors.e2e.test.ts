import { expect, it } from 'vitest'
import { checkout, exec, folderWith, runScript } from '../../support/consumer.js'

it("has brocli's names", () => {
  const thrown = `import { BroCliError, string } from '@x/lib/cli'
    try { string('help') } catch (error) { console.log(error instanceof BroCliError) }`
  expect(runScript(thrown).stdout).toBe('true\n')
  const source = `import { BroCliError, type BroCliEventType, boolean, type EventHandler, run } from '@x/lib/cli'
    const type: BroCliEventType = 'globalHelp'
    const theme: EventHandler = (event) => event.type === type
    const typed: EventHandler<{ json: boolean | undefined }> = async (_, globals) => globals?.json === true
    run([], { theme })
    run([], { theme, globals: { json: boolean() } })
    run([], { theme: typed, globals: { json: boolean() } })
    export const error: BroCliError = new BroCliError('No.')`
  const flags = ['--noEmit', '--strict', '--skipLibCheck', '--module', 'nodenext', '--target', 'es2022', 'main.ts']
  expect(exec(`${checkout}/node_modules/.bin/tsc`, flags, { cwd: folderWith({ 'main.ts': source }) }).stdout).toBe('')
})

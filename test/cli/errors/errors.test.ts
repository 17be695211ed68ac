import { CliError, Command, CommanderHelpAdapter, DefinitionError, UsageError } from '@x/lib/cli'
import { JSTC, TypeCheckError } from '@x/lib/jstc'
import { Command as Commander } from 'commander'
import { expect, it } from 'vitest'

const inJson = (error) => JSON.parse(JSON.stringify(error))

it('gives the message of each error in JSON, and no command', () => {
  expect(inJson(new CliError('No.', { hint: 'Try.' }))).toEqual({
    name: 'CliError',
    message: 'No.',
    exitCode: 1,
    hint: 'Try.',
  })
  expect(inJson(new DefinitionError('No.'))).toEqual({ name: 'DefinitionError', message: 'No.' })
  const { issues } = JSTC.validate(1, 'string')
  expect(inJson(new TypeCheckError(issues))).toEqual({ name: 'TypeCheckError', message: issues[0].message, issues })
  const { error } = new Command('app')
    .addOption('--key <k>', '', { secret: true, defaultValue: 'hush' })
    .tryParseArgv(['x'])
  expect(error).toBeInstanceOf(UsageError)
  expect(inJson(error)).toEqual({
    name: 'UsageError',
    message: "Unexpected argument 'x'.",
    code: 'usage',
    issues: error.issues,
  })
})

it("keeps a subclass's fields, and its own toJSON", () => {
  class WithField extends CliError {
    command = 'git'
  }
  class WithMethod extends CliError {
    toJSON() {
      return 'mine'
    }
  }
  expect([inJson(new WithField('No.')).command, inJson(new WithMethod('No.'))]).toEqual(['git', 'mine'])
})

it('shows the command that an adapter wraps, and its summary', () => {
  const wrapped = new Commander('app').summary('In short')
  const child = wrapped.command('sub')
  const adapter = new CommanderHelpAdapter(wrapped)
  expect(adapter.cmd).toBe(wrapped)
  expect(adapter.commands[0].cmd).toBe(child)
  expect(adapter.summary).toBe('In short')
})

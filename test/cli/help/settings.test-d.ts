import { type Answer, CLI, Command, Help, type IHelp, type Question, run } from '@x/lib/cli'
import { expectTypeOf, it } from 'vitest'

const app = new Command('app')

it('types the layout', () => {
  app.setHelpConfiguration({ layout: 'aligned' })
  run(app, { helpConfiguration: { layout: 'aligned', styleNoteText: (text) => text.toUpperCase() } })
  new CLI(process, {
    helpConfiguration: {
      optionTerm(option) {
        return this.styleTitle(option.flags)
      },
    },
  })
  // @ts-expect-error There is no such layout.
  run(app, { helpConfiguration: { layout: 'clap' } })
  expectTypeOf<Omit<Help, 'layout' | 'styleNoteText'>>().toExtend<IHelp>()
  expectTypeOf(new Help().layout).toEqualTypeOf<'classic' | 'aligned' | undefined>()
})

it('types questions and answers', () => {
  run(app, {
    async ask(question) {
      expectTypeOf(question).toEqualTypeOf<Question>()
      expectTypeOf(question.kind).toEqualTypeOf<'text' | 'secret' | 'confirm' | 'select' | 'multiselect'>()
      return question.choices
    },
  })
  new CLI(process, { ask: ({ choices }): Answer => choices?.[0] })
  // @ts-expect-error A symbol is no answer.
  run(app, { ask: () => Symbol() })
})

import {
  type BroCliEvent,
  boolean,
  CLI,
  Command,
  type EventType,
  type HandlerContext,
  number,
  type RunContext,
  type RunSettings,
  run,
  runCaptured,
  type ThemeEvent,
  type ValueSource,
} from '@x/lib/cli'
import { expectTypeOf, it } from 'vitest'

const globals = { json: boolean().default(false), level: number() }
type Globals = { json: boolean; level: number | undefined }

it('types the globals of help, version and theme functions', () => {
  run([], {
    globals,
    help: (given) => expectTypeOf(given).toEqualTypeOf<Globals>(),
    version: (given) => expectTypeOf(given).toEqualTypeOf<Globals>(),
    theme: (_, given) => expectTypeOf(given).toEqualTypeOf<Globals>(),
  })
  new CLI(process, { globals, help: () => 'text', theme: (event) => event.type === 'version' })
  // @ts-expect-error
  run([], { theme: (_, given) => given.json })
})

it('still takes a bound renderHelp, and lets a theme be called with only its event', () => {
  const app = new Command('app')
  run(app, { help: app.renderHelp.bind(app) })
  run(app, { globals, help: app.renderHelp.bind(app) })
  const settings: RunSettings = {}
  settings.theme?.({} as ThemeEvent)
  if (typeof settings.help === 'function') settings.help()
  expectTypeOf(settings.theme).toExtend<((event: ThemeEvent) => unknown) | undefined>()
})

it('takes the callbacks of any program, also in a generic function', () => {
  const { theme, help }: RunSettings = {}
  run([], { theme, help, globals })
  const wrap = <Set extends typeof globals>(set: Set) =>
    run([], { globals: set, theme: ({ name }) => name, help: () => '' })
  expectTypeOf(wrap(globals)).toEqualTypeOf<Promise<number>>()
})

it('has the names of the reference manual', () => {
  expectTypeOf<BroCliEvent>().toEqualTypeOf<ThemeEvent>()
  expectTypeOf<EventType>().toEqualTypeOf<'before' | 'after'>()
})

it('types middleware and the context', () => {
  runCaptured([], [], {
    stdin: new Uint8Array(),
    cwd: '.',
    use: (input, context, next) => {
      expectTypeOf(input.sourceOf('a')).toEqualTypeOf<ValueSource | undefined>()
      expectTypeOf(context).toEqualTypeOf<RunContext>()
      return next({ db: 1 })
    },
  })
  expectTypeOf<RunContext>().toExtend<HandlerContext>()
  // @ts-expect-error
  run([], { stdin: '' })
})

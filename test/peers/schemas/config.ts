// A service's configuration file: defaults at every depth, shorthands, and a tree of routes.
import {
  arrayOf,
  exact,
  JSTypeChecker,
  oneOf,
  parserOf,
  recordOf,
  refine,
  transform,
  withDefault,
  withRest,
} from '@x/lib/jstc'

export const toMilliseconds = (text: string): number => Number.parseInt(text, 10) * (text.endsWith('ms') ? 1 : 1000)

const Duration = ['integer(0..)', transform(/^\d+m?s$/, toMilliseconds)] as const

const Server = exact({
  host: withDefault('hostname', 'localhost'),
  port: withDefault('integer(1..65535)', 8080),
  tls: withDefault([false, { cert: 'string(1..)', key: 'string(1..)' }], false),
  timeouts: withDefault({ read: withDefault(Duration, '30s'), idle: withDefault(Duration, 500) }, {}),
})

const Pool = refine(
  { min: withDefault('integer(0..)', 0), max: withDefault('integer(1..)', 10) },
  ({ min, max }) => min <= max,
  {
    path: ['min'],
  },
)

const Database = [
  { driver: "'sqlite'", file: withDefault('string', ':memory:') },
  { driver: "'postgres'", url: 'url', pool: withDefault(Pool, {}) },
] as const

const Plugin = [
  transform('string(1..)', (name) => ({ name, options: {} })),
  { name: 'string(1..)', options: withDefault('Record<string, unknown>', {}) },
] as const

const checker = new JSTypeChecker().define('route', {
  path: /^\//,
  auth: withDefault('boolean', true),
  'children?': 'route[]',
})

export const Config = parserOf(
  {
    version: oneOf([1, 2]),
    server: withDefault(Server, {}),
    databases: recordOf(Database, { keys: /^[a-z]+$/ }),
    log: withDefault(withRest({ level: withDefault("'debug'|'info'|'error'", 'info') }, 'string'), {}),
    'retry?': '[integer(0..), number(0<..1)]',
    plugins: withDefault(arrayOf(Plugin), () => []),
    routes: 'route[]',
  },
  { checker },
)

// config.ts, in zod.
import { z } from 'zod'
import { toMilliseconds } from './config.js'

const Duration = z.union([
  z.int().min(0),
  z
    .string()
    .regex(/^\d+m?s$/)
    .transform(toMilliseconds),
])

const Server = z.strictObject({
  host: z.hostname().default('localhost'),
  port: z.int().min(1).max(65535).default(8080),
  tls: z.union([z.literal(false), z.object({ cert: z.string().min(1), key: z.string().min(1) })]).default(false),
  timeouts: z.object({ read: Duration.prefault('30s'), idle: Duration.default(500) }).prefault({}),
})

const Pool = z
  .object({ min: z.int().min(0).default(0), max: z.int().min(1).default(10) })
  .refine(({ min, max }) => min <= max, { path: ['min'] })

const Database = z.discriminatedUnion('driver', [
  z.object({ driver: z.literal('sqlite'), file: z.string().default(':memory:') }),
  z.object({ driver: z.literal('postgres'), url: z.url(), pool: Pool.prefault({}) }),
])

const Plugin = z.union([
  z
    .string()
    .min(1)
    .transform((name) => ({ name, options: {} })),
  z.object({ name: z.string().min(1), options: z.record(z.string(), z.unknown()).default({}) }),
])

const Route = z.object({
  path: z.string().regex(/^\//),
  auth: z.boolean().default(true),
  get children() {
    return z.array(Route).optional()
  },
})

export const Config = z.object({
  version: z.literal([1, 2]),
  server: Server.prefault({}),
  databases: z.record(z.string().regex(/^[a-z]+$/), Database),
  log: z
    .object({ level: z.enum(['debug', 'info', 'error']).default('info') })
    .catchall(z.string())
    .prefault({}),
  retry: z.tuple([z.int().min(0), z.number().gt(0).max(1)]).optional(),
  plugins: z.array(Plugin).default(() => []),
  routes: z.array(Route),
})

import { arrayOf, type Infer, JSTypeChecker, parserOf, withDefault } from '@x/lib/jstc'
import { expectTypeOf, it } from 'vitest'

it("keeps every key and row in a form's input, with each leaf as its type or text", () => {
  const Order = parserOf(
    {
      gift: 'boolean',
      'addr?': { zip: 'integer|null', since: 'Date' },
      rows: arrayOf({ qty: withDefault('integer', 1), sizes: "('s'|'m')[]" }),
      at: '[number, number, boolean?]',
      site: URL,
      extra: 'unknown',
    },
    { coerce: 'form' },
  )
  expectTypeOf<Infer<typeof Order>>().toEqualTypeOf<{
    gift: boolean | string
    addr?: { zip: number | string | null; since: Date | string } | undefined
    rows: { qty?: number | string | undefined; sizes: string[] }[]
    at: [number | string, number | string, (boolean | string)?]
    site: URL | string
    extra: unknown
  }>()
})

it('follows recursive names', () => {
  const checker = new JSTypeChecker()
    .define('tree', { size: 'integer', kids: 'tree[]' })
    .define('nest', 'integer|nest[]')
    .define('chain', '[integer, chain|null]')
  const Form = parserOf({ tree: 'tree', nest: 'nest', chain: 'chain' }, { checker, coerce: 'form' })
  type Input = Infer<typeof Form>
  expectTypeOf<Input['tree']['kids'][0]['kids'][0]['size']>().toEqualTypeOf<number | string>()
  expectTypeOf<NonNullable<Input['chain'][1]>[0]>().toEqualTypeOf<number | string>()
  expectTypeOf<[1, ['2']]>().toExtend<Input['nest']>()
})

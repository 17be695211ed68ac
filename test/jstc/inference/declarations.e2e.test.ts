import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, it } from 'vitest'
import { checkout, exec, folderWith } from '../../support/consumer.js'

const LIBRARY = `import { allOf, annotate, arrayOf, exact, extend, JSTC, JSTypeChecker, type JSTypeOrArray, omit, oneOf, parserOf, partial,
    pick, recordOf, refine, required, transform, tupleOf, type Type, withDefault, withRest, deepPartial, fieldsOf, flattenIssues, firstOf, withAsyncRules, withFallback, withRules } from '@x/lib/jstc'
  export const Name = JSTC.type('string(1..)')
  export const envelope = <S extends Type>(data: S) => JSTC.type({ data })
  export const listOf = <const D extends JSTypeOrArray>(item: D) => JSTC.type({ items: arrayOf(item), 'next?': 'string' })
  export const pageOf = <const D extends JSTypeOrArray>(item: D) => parserOf({ item, page: withDefault('integer', 1) })
  export const stamp = <S extends Type>(base: S) => partial(extend(base, { at: annotate('Date', {}) }))
  export const patchOf = <S extends Type>(base: S) => parserOf(partial(extend(base, { n: 'number' })), { coerce: true })
  export const boxed = <T>(item: Type<T>) => JSTC.type({ item, 'n?': withDefault('number', 1) })
  export const foreign = <T>(item: { '~standard': Type<T>['~standard'] }) => JSTC.type({ item })
  export const either = <A extends Type, B extends Type>(a: A, b: B, value: unknown) => JSTC.validate(value, [a, { b }])
  export const upTo = (max: number) => JSTC.type(\`string(1..\${max})\`)
  export const pending = JSTC.for([1])
  export const checker = new JSTypeChecker().define('size', withDefault('number', 1)).addCustomHandler('odd', () => true)
  export const Sized = checker.type({ size: 'size' })
  export const results = [checker.for([1]), checker.fork(), Name.validate(1), Name['~standard'], Name.toJSONSchema(), JSTC.guard(['1'], () => 1)] as const
  export const narrowed = (value: string | number) => (Name.is(value) ? value : undefined)
  export const User = { id: 'uuid', role: withDefault(oneOf(['a', 'b']), 'a'), n: transform('string', Number) } as const
  export const forms = [pick(User, ['id']), omit(User, ['id']), required(User), exact(User), withRest(User, 1), allOf(User, {}),
    refine(User, () => true), recordOf(1, { keys: 'uuid' }), tupleOf(1), arrayOf(1, { max: 1 }), transform(1, String, 'string')] as const
  export const Patch = deepPartial({ user: User, figure: [{ kind: 1, r: 'number' }, { kind: 2 }] })
  export const deepPatchOf = <S extends Type>(base: S) => parserOf(deepPartial(base))
  export const patchAround = <T>(item: Type<T>) => JSTC.type(deepPartial({ item }))
  export const fields = [fieldsOf(User), fieldsOf(Sized), fieldsOf(omit(User, ['id']))] as const
  export const fieldsIn = <S extends Type>(base: S) => fieldsOf(base)
  export const withoutId = <S extends Type<{ id: string }>>(base: S) => omit(base, ['id'])
  export const Ruled = withRules({ a: 'number', b: transform('string', Number) }, ({ b }, report) => b || report('No.'), { needs: ['b'] })
  export const Chosen = parserOf({ it: firstOf(Ruled, 'boolean'), page: withFallback('integer', 1) })
  export const Checked = withAsyncRules(Chosen, async ({ page }, report) => page > 9 && report('Too far.'))
  export const ruled = <S extends Type>(base: S) => parserOf(withRules(base, () => {}))
  export const orNull = <S extends Type>(base: S) => parserOf(firstOf(base, null))
  export const lenient = <T extends string>(base: Type<T>, value: T) => parserOf({ it: withFallback(base, () => value) })
  export const checkedLater = <S extends Type>(base: S) => withAsyncRules(parserOf(base), async () => {})
  export const flat = flattenIssues([])
  export const NewUser = parserOf(omit(User, ['id']))
  export const { parse, tryParse, toJSONSchema } = NewUser
  export const { is, assert, validate } = Name`

const USER = `import { type Parsed, parserOf, type Type } from '@x/lib/jstc'
  import { boxed, either, envelope, foreign, patchOf, listOf, Name, NewUser, pageOf, pending, Sized, stamp, upTo, deepPatchOf, fields, fieldsIn, Patch, patchAround, Checked, checkedLater, Chosen, lenient, orNull, ruled } from './out/library.js'
  type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false
  const same = <Expected>() => <Found>(found: Found, ...proof: Same<Found, Expected> extends true ? [] : [never]) => {}
  same<Type<{ data: string }>>()(envelope(Name))
  same<{ items: 1[]; next?: string | undefined }>()(listOf(1).assert(0))
  same<{ item: string; page: number }>()(pageOf(Name).parse(0))
  same<{ size?: number | undefined; at?: Date | undefined }>()(parserOf(stamp(Sized)).parse(0))
  same<string | { b: string } | undefined>()(either(Name, Name, 0).value)
  same<{ size?: number | undefined; n?: number | undefined }>()(patchOf(Sized).parse(0))
  same<{ item: string; n: number }>()(parserOf(boxed(Name)).parse(0))
  same<{ item: string }>()(foreign(Name).assert(0))
  same<{ kind: 1; r?: number | undefined } | { kind: 2 } | undefined>()(parserOf(Patch).parse(0).figure)
  same<{ size?: number | undefined }>()(deepPatchOf(Sized).parse(0))
  same<{ item?: { size?: number | undefined } | undefined }>()(patchAround(Sized).assert(0))
  same<{ role: 'a' | 'b'; n: number }>()(parserOf(fields[2]).parse(0))
  same<{ size: number }>()(parserOf(fieldsIn(Sized)).parse(0))
  type Choice = { it: boolean | { a: number; b: number }; page: number }
  same<Choice>()(parserOf(Chosen.definition).parse(0))
  same<Promise<Choice>>()(Checked.parse(0))
  same<{ size: number }>()(ruled(Sized).parse(0))
  same<string | null>()(orNull(Name).parse(0))
  same<{ it: string }>()(lenient(Name, 'a').parse(0))
  same<Promise<string>>()(checkedLater(Name).parse(0))
  same<string>()(upTo(1).assert(0))
  same<[number]>()(pending.assert(['number']))
  same<{ role: 'a' | 'b'; n: number }>()(0 as unknown as Parsed<typeof NewUser>)`

it('lets a library export every result, generic ones too, and keeps them exact for its users', () => {
  const cwd = folderWith({ 'library.ts': LIBRARY })
  const tsc = (...args) =>
    exec(
      process.execPath,
      [
        '--max-old-space-size=512',
        join(checkout, 'node_modules/typescript/bin/tsc'),
        '--strict',
        '--module',
        'nodenext',
        '--target',
        'es2022',
        ...args,
      ],
      { cwd },
    )
  expect(tsc('--declaration', '--outDir', 'out', 'library.ts')).toEqual({ status: 0, stdout: '', stderr: '' })
  // The literal "any" is a value of the setting `unrepresentable`.
  expect(readFileSync(join(cwd, 'out/library.d.ts'), 'utf8')).not.toMatch(/(?<!")\bany\b/)
  writeFileSync(join(cwd, 'user.ts'), USER)
  expect(tsc('--noEmit', 'user.ts')).toEqual({ status: 0, stdout: '', stderr: '' })
})

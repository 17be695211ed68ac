// Composes and parses, often enough to reach the fastest tier. It imports nothing, so that a browser can run it too.

/** What `parseOften` must give. */
export const EXPECTED = JSON.stringify({
  parsed: 1000,
  checked: 1000,
  user: { name: 'Kim', role: 'reader', site: 'https://a.example', tags: ['a', 'b'] },
  issues: [['name'], ['site']],
  patch: { name: 'Lee' },
  query: { page: 2, all: false, ids: [1, 2] },
  unequal: ['again', 'They differ.'],
  required: ['name', 'site', 'tags'],
})

/** `jstc` is the namespace of `@x/lib/jstc`, and `checker` one of its checkers. */
export function parseOften(jstc, checker) {
  const { annotate, extend, omit, oneOf, parserOf, partial, refine, transform, withDefault } = jstc
  const User = {
    id: 'uuid',
    name: annotate('string(1..)', { description: 'Shown in lists' }),
    role: withDefault(oneOf(['reader', 'admin']), 'reader'),
    site: 'httpUrl',
  }
  const NewUser = extend(omit(User, ['id']), { tags: transform('string', (text) => text.split(',')) })
  const parser = parserOf(NewUser, { checker })
  const good = { name: 'Kim', site: 'https://a.example', tags: 'a,b', extra: 1 }
  const bad = { ...good, name: '', site: 'a.example' }
  let parsed = 0
  let checked = 0
  for (let round = 0; round < 2000; round++) {
    parsed += parser.tryParse(round % 2 ? good : bad).ok
    checked += checker.is(round % 2 ? good : bad, NewUser)
  }
  const Query = parserOf({ page: 'integer', all: 'boolean', ids: 'integer[]' }, { checker, coerce: true })
  const Twice = refine({ word: 'string', again: 'string' }, ({ word, again }) => word === again, {
    message: 'They differ.',
    path: ['again'],
  })
  const [unequal] = checker.validate({ word: 'a', again: 'b' }, Twice).issues
  const { name, role, site, tags, ...rest } = parser.parse(good)
  return JSON.stringify({
    parsed,
    checked,
    user: { name, role, site, tags, ...rest },
    issues: parser.tryParse(bad).issues.map(({ path }) => path),
    patch: parserOf(partial(NewUser), { checker }).parse({ name: 'Lee' }),
    query: Query.parse(new URLSearchParams('page=2&all=false&ids=1&ids=2')),
    unequal: [...unequal.path, unequal.message],
    required: parser.toJSONSchema().required,
  })
}

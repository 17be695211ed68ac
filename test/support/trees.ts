import { resolve } from 'node:path'
import { boolean, Command, command, number } from '@x/lib/cli'
import fc from 'fast-check'

// Generated command trees that use the whole grammar, with command lines whose meaning is known.

const word = fc.stringMatching(/^[A-Z][a-z=.]{0,3}$/)
const integer = fc.integer({ min: -99, max: 99 })
const dashed = fc.constantFrom('--help', '--', '-L', '--o0a', '-x=1', 'X')
const some = (item) => fc.array(item, { minLength: 1, maxLength: 3 })

/** For each sort of option: its usage after the name or a builder, its settings, and uses as `[words, value]`, given its flag. */
const OPTIONS = {
  flag: ['', {}, (flag) => fc.constant([[flag], true])],
  text: [' <v>', {}, (flag) => word.map((text) => [[flag, text], text])],
  repeat: [
    ' <v>',
    { repeat: true, type: 'integer' },
    (flag) => some(integer).map((all) => [all.flatMap((n) => [flag, `${n}`]), all]),
  ],
  tuple: [
    ' <a> <b>',
    { type: '[string, integer]' },
    (flag) => fc.tuple(word, integer).map((pair) => [[flag, ...pair.map(String)], pair]),
  ],
  tuples: [
    ' <a> <b>',
    { repeat: true },
    (flag) => some(fc.tuple(word, word)).map((all) => [all.flatMap((pair) => [flag, ...pair]), all]),
  ],
  dashed: [' <v>', { allowDash: true }, (flag) => dashed.map((text) => [[flag, text], text])],
  dashedTuples: [
    ' <a> <b>',
    { allowDash: true, repeat: true },
    (flag) => some(fc.tuple(dashed, dashed)).map((all) => [all.flatMap((pair) => [flag, ...pair]), all]),
  ],
  paths: [
    ' <p>',
    { path: true, repeat: true, allowDash: true, envAliases: ['X_LIB_UNSET'], defaultDescription: 'none' },
    (flag) =>
      some(fc.oneof(word, dashed)).map((all) => [
        all.flatMap((text) => [flag, text]),
        all.map((text) => resolve(text)),
      ]),
  ],
  attached: [
    '[=v]',
    {},
    (flag) => fc.option(word).map((text) => (text ? [[`${flag}=${text}`], text] : [[flag], true])),
  ],
  pairs: [
    ' <pair>',
    { repeat: true, type: 'Record<string, integer>' },
    (flag) =>
      some(fc.tuple(fc.constantFrom('k', 'l', '__proto__'), integer)).map((all) => [
        all.flatMap(([key, n]) => [flag, `${key}=${n}`]),
        Object.fromEntries(all),
      ]),
  ],
  emptied: [
    ' <v>',
    { repeat: true, defaultValue: ['usual'], config: false },
    (flag) =>
      fc
        .array(word, { maxLength: 2 })
        .map((all) => [[flag.replace('--', '--no-'), ...all.flatMap((text) => [flag, text])], all]),
  ],
  attachedFlag: [boolean().attached(), {}, (flag) => fc.constantFrom([[flag], true], [[`${flag}=0`], false])],
  placeholder: [number().placeholder('n').config(false), {}, (flag) => integer.map((n) => [[flag, `${n}`], n])],
}

const anything = fc.array(fc.constantFrom('--help', '-a', '--', 'one', 'X', '--o0a', ''), { maxLength: 3 })

/** For each sort of argument list: its declarations, and uses as `[words, values]`. */
const ARGUMENTS = {
  none: [[], fc.constant([[], []])],
  one: [[['<a>']], word.map((text) => [[text], [text]])],
  last: [
    [['<a...>'], ['<b>', { last: true }]],
    fc.tuple(some(word), word).map(([list, last]) => [
      [...list, last],
      [list, last],
    ]),
  ],
  verbatim: [
    [['[a...]', { passThrough: true }]],
    fc.tuple(word, anything).map(([first, rest]) => [[first, ...rest], [[first, ...rest]]]),
  ],
  unknown: [
    [['[a...]', { passThrough: 'unknown' }]],
    fc
      .tuple(word, fc.array(fc.constantFrom('--zz', '-Z', '--zz=1', 'X'), { maxLength: 3 }))
      .map((parts) => [parts.flat(), [parts.flat()]]),
  ],
  dashes: [
    [['[a...]'], ['[b...]', { passThrough: '--' }]],
    fc.tuple(fc.array(word, { maxLength: 2 }), anything).map(([list, rest]) => [
      [...list, '--', ...rest],
      [list, rest],
    ]),
  ],
}

/** The names of the subcommands at each depth. */
const NAMES = [
  ['one', 'two'],
  ['three', 'four'],
]

/** A description of a command at this depth. A local option of each level has the spelling `-L`, and one that overrides `--shared`. */
export const treeAt = (depth) =>
  fc
    .record({
      options: fc.array(fc.constantFrom(...Object.keys(OPTIONS)), { maxLength: 3 }),
      local: fc.option(fc.constantFrom('text', 'flag', 'tuple')),
      shared: fc.option(fc.constantFrom('text', 'flag', 'tuple', 'dashed')),
      arguments: fc.constantFrom(...Object.keys(ARGUMENTS)),
      children: depth < 2 ? fc.array(treeAt(depth + 1), { maxLength: 2 }) : fc.constant([]),
      hasDefault: fc.boolean(),
      isExclusive: fc.boolean(),
      isLazy: fc.boolean(),
      config: fc.constantFrom(undefined, undefined, true, false),
    })
    .map((tree) => ({
      ...tree,
      depth,
      options: tree.options.map((sort, index) => ({ sort, key: `o${depth}${'abc'[index]}` })),
      arguments: tree.children.length > 0 ? 'none' : tree.arguments,
      hasDefault: tree.hasDefault && tree.children.length > 0,
    }))

/** The two options that exclude each other at the end of a path: its first and its last, so one may be inherited. */
function rivalsOn(path) {
  const keys = path.flatMap(({ options }) => options.map(({ key }) => key))
  return path.at(-1).isExclusive && keys.length > 1 ? [keys[0], keys.at(-1)] : undefined
}

/** The command of a description. With `action`, it is one to run, and some of its subcommands are lazy. `prepareLeaf` gets each that has none. */
export function commandOf(tree, action, name = 'app', above = [], prepareLeaf = () => {}) {
  const made = new Command(name)
  const path = [...above, tree]
  for (const { sort, key } of tree.options) {
    const [usage, settings] = OPTIONS[sort]
    if (typeof usage === 'string') made.addOption(`--${key}${usage}`, '', settings)
    else made.addOptions({ [key]: usage })
  }
  if (tree.config !== undefined) made.setConfig(tree.config)
  if (tree.local)
    made.addOption(`-L${OPTIONS[tree.local][0]}`, '', { ...OPTIONS[tree.local][1], local: true, key: `l${tree.depth}` })
  if (tree.shared)
    made.addOption(`--shared${OPTIONS[tree.shared][0]}`, '', { ...OPTIONS[tree.shared][1], override: true })
  for (const [usage, settings] of ARGUMENTS[tree.arguments][0]) made.addArgument(usage, '', settings)
  if (rivalsOn(path)) made.addConstraint('atMostOne', rivalsOn(path))
  tree.children.forEach((child, index) => {
    const load = () => commandOf(child, action, NAMES[tree.depth][index], path, prepareLeaf)
    made.addCommand(action && child.isLazy ? command({ name: NAMES[tree.depth][index], load }) : load())
  })
  if (tree.hasDefault) made.setDefaultCommand(NAMES[tree.depth][0])
  if (tree.children.length === 0) prepareLeaf(made)
  return action && tree.children.length === 0 ? made.action(action) : made
}

/** A use of an option, or none. A default, an emptied list and a flag that is off do not count as given. */
function usesOf(flag, sort, key) {
  const { defaultValue } = OPTIONS[sort][1]
  const absent = { key, words: [], values: defaultValue ? { [key]: defaultValue } : {}, isGiven: false }
  return fc.option(OPTIONS[sort][2](flag), { freq: 2 }).map((use) => {
    if (!use) return absent
    const [words, value] = use
    return { key, words, values: { [key]: value }, isGiven: value !== false && value.length !== 0, absent }
  })
}

/** Lines for a description, each as `{ words, arguments, options, rivals, leaf }`. Default commands may go unnamed. */
export function linesFor(tree, above = [], isNamed = true) {
  const path = [...above, tree]
  const shared = path.findLast((each) => each.shared)?.shared
  const own = fc.tuple(
    ...tree.options.map(({ sort, key }) => usesOf(`--${key}`, sort, key)),
    // The lowest one on the path counts, which is known only at its end.
    ...(shared && tree.children.length === 0 ? [usesOf('--shared', shared, 'shared')] : []),
    // Unnamed, its `-L` would be its parent's.
    ...(tree.local && isNamed ? [usesOf('-L', tree.local, `l${tree.depth}`)] : []),
  )
  const below =
    tree.children.length === 0
      ? ARGUMENTS[tree.arguments][1].map(([words, values]) => ({
          words,
          arguments: values,
          options: {},
          rivals: [],
          leaf: tree,
        }))
      : fc.tuple(fc.nat(tree.children.length - 1), fc.boolean()).chain(([index, wantsName]) => {
          const named = wantsName || index > 0 || !tree.hasDefault
          return linesFor(tree.children[index], path, named).map((line) => ({
            ...line,
            words: named ? [NAMES[tree.depth][index], ...line.words] : line.words,
          }))
        })
  return fc.tuple(own, below).map(([drawn, line]) => {
    // An argument that takes unknown options would get `--no-name`.
    const isTaken = ({ words }) => line.leaf.arguments === 'unknown' && words[0]?.startsWith('--no-')
    const uses = drawn.map((use) => (isTaken(use) ? use.absent : use))
    const rivals = [...line.rivals, ...(rivalsOn(path) ? [rivalsOn(path)] : [])]
    return {
      ...line,
      words: [...uses.flatMap(({ words }) => words), ...line.words],
      options: Object.assign({}, ...uses.map(({ values }) => values), line.options),
      rivals: rivals.filter((keys) => uses.every(({ key, isGiven }) => isGiven || !keys.includes(key))),
    }
  })
}

/** Any words that such a tree may know, in any order. */
export const anyLine = fc.array(
  fc.oneof(
    fc.constantFrom(...NAMES.flat(), 'help', '--', '-h', '-L', '-LX', '--zz', '--shared', 'k=1', '-1', '1', 'X', ''),
    fc.stringMatching(/^--(no-)?o[012][abc](=1)?$/),
  ),
  { maxLength: 7 },
)

import { quote } from '../../../common/quote.js'
import { type Member, movedTo, type Part } from '../../../jstc/for-cli/internal.js'
import { refuse } from '../../errors/misuse.js'
import { type LeafInput, type Option, type SettingsShape, setOwnKey } from '../../model/params/param.js'
import { type Nesting, parseShape } from '../../parse/resolve/nesting.js'

// A shape of settings as a tree, and the way back from the values of its leaves to one parsed object.

const MAX_KEYS = 10_000

/** The whole shape, a nested one, or, without `children`, a leaf. */
export interface Branch {
  path: readonly string[]
  optional: boolean
  part: Part
  /** The shapes around it, the outermost first. */
  above: readonly Branch[]
  children: Branch[] | undefined
}

/** Whether two shapes are written alike. Printing is slow, so their keys go first. */
const areAlike = (one: Member[], other: Member[]): boolean =>
  one.length === other.length &&
  one.every(({ key }, at) => key === other[at].key) &&
  one.every(({ part }, at) => `${part}` === `${other[at].part}`)

/** The tree of a shape. One that holds itself ends in a leaf where it comes round again. */
export function branchesOf(whole: Part): Branch {
  let count = 0
  function grow(branch: Branch, outerShapes: Member[][]): Branch {
    // The whole shape comes first, and is no key.
    if (count++ > MAX_KEYS) refuse(`the shape has more than ${MAX_KEYS} keys.`)
    const members = branch.part.members()
    if (!members || outerShapes.some((outer) => areAlike(outer, members))) return branch
    const above = [...branch.above, branch]
    const shapes = [...outerShapes, members]
    branch.children = members.map(({ key, optional, part }) =>
      grow({ path: branch.path.concat(key), optional, part, above, children: undefined }, shapes),
    )
    return branch
  }
  const root = grow({ path: [], optional: false, part: whole, above: [], children: undefined }, [])
  return root.children ? root : refuse(`expected a shape, got ${quote(`${whole}`)}.`)
}

export function leavesOf(branch: Branch, leaves: Branch[] = []): Branch[] {
  if (branch.children) for (const child of branch.children) leavesOf(child, leaves)
  else leaves.push(branch)
  return leaves
}

const ownValue = (holder: unknown, key: string): unknown =>
  Object.hasOwn(Object(holder), key) ? (holder as Record<string, unknown>)[key] : undefined

const keyOf = ({ path }: Branch): string => path[path.length - 1]

/** The default input of a leaf, where that is always the same: from the outermost default that has one. */
export function fixedDefaultOf(leaf: Branch): unknown {
  const input = defaultInputFor(leaf)
  return input === COMPUTED ? undefined : input
}

const COMPUTED = Symbol()

function defaultInputFor(branch: Branch): unknown {
  const { above, part } = branch
  const outer = above.length > 0 ? defaultInputFor(above[above.length - 1]) : undefined
  const inherited = outer === undefined || outer === COMPUTED ? outer : ownValue(outer, keyOf(branch))
  if (inherited !== undefined || !part.defaultInput) return inherited
  return part.isDefaultFixed ? part.defaultInput() : COMPUTED
}

type Outcome = ReturnType<SettingsShape['parse']>

/** The `SettingsShape` that the options of a tree's leaves share. */
export class ParsingShape implements SettingsShape {
  readonly #root: Branch
  /** By dotted key. */
  readonly leaves = new Map<string, Branch>()

  constructor(root: Branch) {
    this.#root = root
    for (const leaf of leavesOf(root)) {
      const key = leaf.path.join('.')
      if (this.leaves.has(key)) refuse(`two leaves have the key ${quote(key)}.`)
      this.leaves.set(key, leaf)
    }
  }

  parse(leaves: readonly LeafInput[], others: Readonly<Record<string, unknown>>): Outcome {
    const inputs = new Map(leaves.map((input) => [this.#leafOf(input.option), input]))
    const used = new Set([...inputs.keys()].flatMap((leaf) => [...leaf.above, leaf]))
    const givenTo = (leaf: Branch): unknown => {
      const input = inputs.get(leaf)
      if (!input) return ownValue(others, leaf.path.join('.'))
      return input.isGiven ? input.value : undefined
    }

    function inputFor(branch: Branch, inherited: unknown): unknown {
      const { children, optional, part } = branch
      if (!children) return givenTo(branch) === undefined ? inherited : givenTo(branch)
      const isLeftAlone = leavesOf(branch).every((leaf) => givenTo(leaf) === undefined)
      if (isLeftAlone && (inherited !== undefined || optional || part.defaultInput)) return inherited
      const input = { ...((inherited ?? part.defaultInput?.()) as object) }
      for (const child of children) {
        const value = inputFor(child, ownValue(input, keyOf(child)))
        if (value !== undefined) setOwnKey(input, keyOf(child), value)
      }
      return input
    }

    // An author may leave leaves out of a set. If the shape cannot do without them, its parts are parsed one by one.
    function parseBranch(branch: Branch, input: unknown): Outcome {
      if (input === undefined && branch.optional) return {}
      const outcome = branch.part.parse(input)
      if (outcome.ok) return { value: outcome.value as Record<string, unknown> }
      const issues = outcome.issues.map((issue) => movedTo([...branch.path, ...issue.path], issue))
      const isAtUnused = (leaf: Branch): boolean =>
        !used.has(leaf) && issues.some(({ path }) => leaf.path.every((key, index) => path[index] === key))
      if (!branch.children || !leavesOf(branch).some(isAtUnused)) return { issues }
      const pieces: Required<Outcome> = { value: {}, issues: [] }
      for (const child of branch.children.filter((each) => used.has(each))) {
        const { value, issues: own = [] } = parseBranch(child, ownValue(input, keyOf(child)))
        if (value !== undefined) setOwnKey(pieces.value, keyOf(child), value)
        pieces.issues.push(...own)
      }
      return pieces
    }

    const { value, issues } = parseBranch(this.#root, inputFor(this.#root, undefined))
    for (const child of this.#root.children ?? []) if (value && !used.has(child)) delete value[keyOf(child)]
    return { value, issues }
  }

  nest(nesting: Nesting): void {
    parseShape(this, nesting)
  }

  descriptionAt(path: readonly string[]): string | undefined {
    const branch = path.reduce<Branch | undefined>(
      (parent, key) => parent?.children?.find((child) => keyOf(child) === key),
      this.#root,
    )
    return branch?.part.profile().description
  }

  computesDefaultOf(option: Option): boolean {
    const leaf = this.#leafOf(option)
    return [...leaf.above, leaf].some(({ part }) => !!part.defaultInput && !part.isDefaultFixed)
  }

  lossesOf(option: Option): string[] {
    const leaf = this.#leafOf(option)
    const needsDefault = option.defaultValue === undefined && this.computesDefaultOf(option)
    const needsCode = leaf.part.runsCode() || leaf.above.some(({ part }) => part.isRefined())
    return [...(needsCode ? ['shape'] : []), ...(needsDefault ? ['defaultValue'] : [])]
  }

  #leafOf({ key }: Option): Branch {
    return this.leaves.get(key) as Branch
  }
}

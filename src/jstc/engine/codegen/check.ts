import type { Issue } from '../../base/errors.js'
import { SafeMap } from '../../base/intrinsics.js'
import { hasAny } from '../../base/protection.js'
import { STRING } from '../../definition/builtins/keywords.js'
import {
  type ByTag,
  type Collection,
  type List,
  type Node,
  type Shape,
  type Union,
  unlinked,
} from '../../definition/tree/node.js'
import { mayTakeUndefined, unwrap } from '../../definition/tree/survey.js'
import { candidatesOf } from '../../plan/issues/blame.js'
import { missing } from '../../plan/issues/issues.js'
import type { Plan } from '../../plan/link.js'
import { extraKeysFinder } from '../access.js'
import { closureOf, needsEntering } from '../closures/check/closures.js'
import type { Test } from '../closures/check/test.js'
import type { CodeOwner, Generated } from '../tiers.js'
import type { Explain } from './report.js'
import { addIssue, reporterOf } from './report.js'
import { keyedTest, ROOT_SITE, Scaffold, type Site } from './scaffold.js'

// Writes a check, or its reporter, as source; `scaffold.ts` says how that is laid out. Each node becomes statements that
// fall through if the value passes. In a check they return `false` if it fails. In a reporter they add an issue to the
// findings `o` and go on, and `p` is the path to the value of a shared function.

interface CheckSite extends Site {
  /** The keys since the start of the enclosing function. */
  keys: string[]
  /** Whether a failure adds an issue and goes on, rather than returning `false`. */
  reports: boolean
}

/** Gives `true` for a value that passes, else its issues. It gives none where only the careful walk can tell. */
export type IssueFinder = (value: unknown) => Issue[] | true | undefined

const pathAt = ({ keys, atRoot }: CheckSite): string => `[${atRoot ? '' : '...p,'}${keys}]`

/** Whether a name or a shared object stands between a node as written and what it means. */
const isReferred = (node: Node): boolean => node.kind === 'ref' || (node.kind === 'note' && isReferred(node.of))

/** Declares the function `root` in `source`, and all that it calls. With `explain`, it is a reporter. */
function writeRoot(source: Scaffold, plan: Plan, explain?: Explain): void {
  const reports = !!explain
  const closures = new SafeMap<Node, Test>()
  const constant = (value: unknown): string => source.constant(value)
  const partOf = (site: CheckSite, key: string, inLoop?: boolean): CheckSite => ({
    ...source.partOf(site, inLoop),
    keys: [...site.keys, key],
  })
  const callClosure = (node: Node, site: CheckSite): string => source.callClosure(closureOf(plan, node, closures), site)
  let usesPath = false

  const fail = (node: Node, site: CheckSite, isRefused = true): string =>
    explain && site.reports
      ? `${constant(reporterOf(explain, node, isRefused))}(${site.value},${pathAt(site)},o);`
      : 'return false;'

  function call(node: Node, site: CheckSite): string {
    const writeBody = (start: CheckSite): string => `${statements(node, { ...start, keys: [] })}return true`
    return source.call(node, site, writeBody, site.reports ? ',o,p' : '')
  }

  // What is shared gets a function, or a recursive type would be written out for ever.
  function shared(node: Node, site: CheckSite): string {
    if (!site.reports) return `if(!${call(node, site)})return false;`
    usesPath = true
    return `p.push(${site.keys});${call(node, site)};${'p.pop();'.repeat(site.keys.length)}`
  }

  function expression(written: Node, site: CheckSite): string {
    const node = unwrap(written)
    const all = (members: Node[], operator: string): string =>
      `(${members.map((member) => expression(member, site)).join(operator)})`
    if (node.kind === 'leaf') return needsEntering(node) ? callClosure(node, site) : source.leaf(node, site.value)
    if (node.kind === 'range') return `(${expression(node.of, site)}&&${source.bounds(node, site.value)})`
    if (!isReferred(written) && node.kind === 'intersection') return all(node.members, '&&')
    if (!isReferred(written) && node.kind === 'union' && node.strategy?.name !== 'byTag')
      return all(node.strategy?.members as Node[], '||')
    return call(node, { ...site, reports: false })
  }

  function fields(node: Shape, site: CheckSite, knownKey?: PropertyKey): string {
    const { value, reports } = site
    // Lists count their own items, so a shape that leads nowhere else cannot multiply the work.
    const branches = node.fields.some(({ of }) => of.kind !== 'leaf' && of.kind !== 'list')
    let body = source.enter(site, node.fields.length, plan.shares && branches)
    for (const { key, optional, absence, isBlank, of } of node.fields) {
      if (key === knownKey) continue
      const part = partOf(site, constant(key))
      body += `const ${part.value}=${source.read(value, key)};`
      if (optional) body += `if(${part.value}!==void 0${isBlank ? `&&!${constant(isBlank)}(${part.value})` : ''})`
      else if (absence !== 'filled' && (reports || mayTakeUndefined(of))) {
        const absent = reports
          ? `${constant(addIssue)}(o,${constant(missing)}(${constant(of)},${pathAt(part)}));`
          : 'return false;'
        const lacksKey = absence ? '' : `&&!${constant(hasAny)}(${value},${constant(key)})`
        body += `if(${part.value}===void 0${lacksKey})${absent}else`
      }
      body += `{${statements(of, part)}}`
    }
    return node.exact
      ? `${body}if(${constant(extraKeysFinder(node))}(${value}).length)${reports ? source.giveUp() : 'return false;'}`
      : body
  }

  /** Checks `of` for each index of the array `over`, at the key of the value that `keyAt` makes of that index. */
  function loop(site: CheckSite, over: string, from: number, keyAt: (index: string) => string, of: Node): string {
    const [index, length] = [source.variable(), source.variable()]
    const part = partOf(site, keyAt(index), true)
    const body = `const ${part.value}=${site.value}[${keyAt(index)}];${statements(of, part)}`
    return `for(let ${index}=${from},${length}=${over}.length;${index}<${length};${index}++){${body}}`
  }

  function list(node: List, site: CheckSite): string {
    const { items, required, filled = required, rest } = node
    const { value } = site
    let body = source.enter(site, `${value}.length`, plan.shares || (site.inLoop && !!rest))
    items.forEach((item, index) => {
      const part = partOf(site, `${index}`)
      const given = index < filled ? '' : `if(${part.value}!==void 0)`
      body += `const ${part.value}=${source.item(value, index, required)};${given}{${statements(item, part)}}`
    })
    if (rest) body += loop(site, value, items.length, (index) => index, rest)
    const fits = `${required ? `&&${value}.length>=${required}` : ''}${rest ? '' : `&&${value}.length<=${items.length}`}`
    return `if(Array.isArray(${value})${fits}){${body}}else ${fail(node, site)}`
  }

  /** For what is too rare to be worth source of its own. */
  const byClosure = (node: Node, site: CheckSite): string => `if(!${callClosure(node, site)})${fail(node, site, false)}`

  function collection(node: Collection, site: CheckSite): string {
    const { value } = site
    if (node.base.text !== 'Record' || node.key !== STRING) return byClosure(node, site)
    const keys = source.variable()
    const entered = source.enter(site, `${keys}.length`, plan.shares || site.inLoop)
    const entries = loop(site, keys, 0, (index) => `${keys}[${index}]`, node.of)
    return `if(${source.leaf(node.base, value)}){const ${keys}=Object.keys(${value});${entered}${entries}}else ${fail(node, site)}`
  }

  function taggedUnion(node: Union, { key, cases, otherwise }: ByTag, site: CheckSite): string {
    const { value, reports } = site
    const refused = fail(node, site, false)
    const tryQuietly = (member: Node): string => `if(!${expression(member, site)})${refused}`
    const candidates = reports ? candidatesOf(node) : undefined
    const blamesByTag = candidates?.tag?.key === key
    const labels = new Map<Node, string>()
    /** The cases whose failure another member explains, or the union as a whole. */
    const excused = new Set<Node>()
    for (const [literal, member] of cases) {
      labels.set(member, `${labels.get(member) ?? ''}case ${constant(literal)}:`)
      if (reports && !(blamesByTag && candidates.tag?.cases.get(literal) === member)) excused.add(member)
    }
    let branches = ''
    for (const [member, label] of labels) {
      const isInline = !plan.shares && member.kind === 'shape' && !member.rest
      const body = excused.has(member)
        ? tryQuietly(member)
        : isInline
          ? fields(member, site, key)
          : shared(member, site)
      branches += `${label}{${body}break}`
    }
    const read = source.read(value, key)
    if (otherwise) return `switch(${keyedTest(value)}?${read}:void 0){${branches}default:${tryQuietly(otherwise)}}`
    const part = partOf(site, constant(key))
    // The commonest fault of a tagged value is reported on the spot.
    const unknownTag =
      blamesByTag && candidates.literals
        ? `const ${part.value}=${read};if(${part.value}===void 0)${refused}else ${fail(candidates.literals, part)}`
        : refused
    return `if(${keyedTest(value)})switch(${read}){${branches}default:${unknownTag}}else ${refused}`
  }

  function statements(written: Node, site: CheckSite): string {
    const node = unwrap(written)
    const asExpression = (): string => `if(!${expression(written, site)})${fail(node, site, false)}`
    const inPlace = (write: () => string): string => (plan.shares && isReferred(written) ? shared(node, site) : write())
    switch (node.kind) {
      case 'leaf':
      case 'range':
      case 'intersection':
        return asExpression()
      case 'union': {
        const { strategy } = node
        return strategy?.name === 'byTag' ? inPlace(() => taggedUnion(node, strategy, site)) : asExpression()
      }
      case 'shape':
        if (node.rest) return byClosure(node, site)
        return inPlace(() => `if(${keyedTest(site.value)}){${fields(node, site)}}else ${fail(node, site)}`)
      case 'list':
        return inPlace(() => list(node, site))
      case 'collection':
        return inPlace(() => collection(node, site))
      case 'effect':
        return byClosure(node, site)
      case 'name':
      case 'foreign':
        return unlinked(node)
    }
  }

  const body = statements(plan.root, { ...ROOT_SITE, keys: [], reports })
  source.declareRoot(`${usesPath ? 'const p=[];' : ''}${body}return true`, reports ? ',o' : '')
}

/** Compiles a plan to a function that gives its verdict. Throws where the runtime forbids generated code. */
export function generateCheck(plan: Plan, owner: CodeOwner<boolean>): Generated<boolean> {
  const source = new Scaffold(plan)
  writeRoot(source, plan)
  // The cast tells the engine the result's type.
  return source.compileFor(owner, '===true')
}

/** Compiles a plan to a function that finds the failed parts of a value. */
export function generateReporter(plan: Plan, explain: Explain): IssueFinder {
  const source = new Scaffold(plan)
  writeRoot(source, plan, explain)
  return source.compile('v=>{const o={issues:void 0};try{if(!polluted())return root(v,o),o.issues??true}catch{}}')
}

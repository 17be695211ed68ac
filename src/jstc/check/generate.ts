import { RECORD, STRING } from '../builtins/keywords.js'
import {
  domainOf,
  type Leaf,
  type List,
  type Node,
  type Range,
  type Shape,
  type Union,
  unwrap,
} from '../definition/node.js'
import type { Issue } from '../errors.js'
import { hasAny, readAny } from '../protection.js'
import { compareTo, extraKeysFinder } from './access.js'
import { walkCarefully } from './careful.js'
import type { Test } from './closures.js'
import { MAX_ISSUES, mismatch, missing, outOfRange } from './issues.js'
import type { Plan } from './link.js'
import { GIVE_UP, newMeter, sample } from './meter.js'

// The second tier. The source is made only of this file's fragments, the built-in leaves' `source` and numbered
// variables: every key, literal and bound reaches it as a constant, which the engine folds once it optimises.

/** What generated code needs from the type that it serves. */
export interface Host {
  /** Its `epoch` changes with the registry or the level, which makes the code stale. */
  scope: { epoch: number }
  closureOf(node: Node): Test
  whenStale(value: unknown): boolean
  whenThrown(value: unknown, error: unknown): boolean
}

/** Where in the value some source runs. `path` is set when the source is to report issues rather than return. */
interface Site {
  value: string
  /** Levels entered, and loops begun, since the start of the enclosing function. */
  depth: number
  loops: number
  path?: string[]
}

/** Adds the issues of a failed value. It throws where only the careful walk can tell. */
export type Reporter = (value: unknown, issues: Issue[]) => void

let units = 0

function unit(plan: Plan, host: Host) {
  const constants = new Map<unknown, string>()
  const functions = new Map<Node, string>()
  const declarations: string[] = []
  let variables = 0
  let metered = false

  function constant(value: unknown): string {
    if (!constants.has(value)) constants.set(value, `c${constants.size}`)
    return constants.get(value) as string
  }
  const variable = (): string => `v${variables++}`
  const isKeyed = (value: string): string => `typeof ${value}=="object"&&${value}!==null&&!Array.isArray(${value})`
  const read = (value: string, key: string): string =>
    `${key} in Object.prototype?${constant(readAny)}(${value},${key}):${value}[${key}]`
  const partOf = (site: Site, key: string, loops = 0): Site => ({
    value: variable(),
    depth: site.depth + 1,
    loops: site.loops + loops,
    path: site.path && [...site.path, key],
  })

  function report(node: Node, value: unknown, path: PropertyKey[], issues: Issue[]): void {
    const base = node.kind === 'range' ? node.of : node
    if (issues.length >= MAX_ISSUES) throw GIVE_UP
    if (base.kind !== 'leaf' || base.issues) walkCarefully(plan, node, value, issues, path)
    else if (node === base || !base.test(value)) issues.push(mismatch(node, value, path, base))
    else issues.push(outOfRange(node as Range, value, path, compareTo(node as Range, value)))
  }
  const fail = (node: Node, { value, path }: Site): string =>
    path ? `${constant(report)}(${constant(node)},${value},[${path}],o);` : 'return false;'

  function enter({ value, depth }: Site, steps: string | number, mayRepeat: boolean): string {
    const guard = `if(r<=${depth})throw ${constant(GIVE_UP)};`
    if (!mayRepeat) return guard
    metered = true
    return `${guard}if((m.fuel-=${steps}+1)<0)${constant(sample)}(m,${value});`
  }

  function bounds(node: Range, value: string): string {
    const { min, max } = node
    const domain = domainOf(node)
    const exactly = `${constant(compareTo)}(${constant(node)},${value})===0`
    if (domain !== 'number' && domain !== 'array' && domain !== 'string') return exactly
    const size = domain === 'number' ? value : `${value}.length`
    // A string has at least half its length in code points; what that leaves open is counted.
    const least = domain === 'string' ? `(${size}+1>>1)` : size
    const tests = [
      min && `${least}${min.open ? '>' : '>='}${constant(min.limit)}`,
      max && `${size}${max.open ? '<' : '<='}${constant(max.limit)}`,
    ]
    const quickly = tests.filter(Boolean).join('&&')
    return domain === 'string' ? `(${quickly}||${exactly})` : quickly
  }

  function leaf({ source, operand, test }: Leaf, value: string): string {
    if (!source) return `${constant(test)}(${value})`
    return `(${source.replace(/[$#]/g, (mark) => (mark === '$' ? value : constant(operand)))})`
  }

  function expression(written: Node, site: Site): string {
    const node = unwrap(written)
    const { value, depth } = site
    const all = (members: Node[], operator: string): string =>
      `(${members.map((member) => expression(member, site)).join(operator)})`
    if (node.kind === 'leaf') return leaf(node, value)
    if (node.kind === 'range') return `(${expression(node.of, site)}&&${bounds(node, value)})`
    if (written === node && node.kind === 'intersection') return all(node.members, '&&')
    if (written === node && node.kind === 'union' && node.tag === undefined) return all(node.untagged as Node[], '||')
    return `${functionOf(node, site.loops)}(${value},r-${depth},m)`
  }

  function functionOf(node: Node, loops: number): string {
    let name = functions.get(node)
    if (!name) {
      name = `f${functions.size}`
      functions.set(node, name)
      declarations.push(`const ${name}=(v,r,m)=>{${statements(node, { value: 'v', depth: 0, loops })}return true};`)
    }
    return name
  }

  function shape(node: Shape, site: Site): string {
    const { value, path } = site
    let body = enter(site, node.fields.length, plan.shares)
    for (const { key, optional, of } of node.fields) {
      const name = constant(key)
      const part = partOf(site, name)
      const domain = domainOf(of)
      body += `const ${part.value}=${read(value, name)};`
      if (optional) body += `if(${part.value}!==void 0)`
      else if (path || domain === undefined || domain === 'undefined') {
        const absent = path ? `o.push(${constant(missing)}(${constant(of)},[${part.path}]));` : 'return false;'
        body += `if(${part.value}===void 0&&!${constant(hasAny)}(${value},${name}))${absent}else`
      }
      body += `{${statements(of, part)}}`
    }
    if (node.exact)
      body += `if(${constant(extraKeysFinder(node))}(${value}).length)${path ? `throw ${constant(GIVE_UP)};` : 'return false;'}`
    return body
  }

  function list(node: List, site: Site): string {
    const { items, required, rest } = node
    const { value } = site
    let body = enter(site, `${value}.length`, plan.shares || (site.loops > 0 && !!rest))
    items.forEach((item, index) => {
      const part = partOf(site, `${index}`)
      const given = index < required ? '' : `if(${part.value}!==void 0)`
      body += `const ${part.value}=${value}[${index}];${given}{${statements(item, part)}}`
    })
    if (rest) body += loop(site, value, items.length, (index) => partOf(site, index, 1), rest)
    const fits = `${required ? `&&${value}.length>=${required}` : ''}${rest ? '' : `&&${value}.length<=${items.length}`}`
    return `if(Array.isArray(${value})${fits}){${body}}else ${fail(node, site)}`
  }

  // Checks `of` at each index of `over`; `siteAt` says what key of the value that index stands for.
  function loop(site: Site, over: string, from: number, siteAt: (index: string) => Site, of: Node, key = ''): string {
    const index = variable()
    const length = variable()
    const part = siteAt(index)
    const item = `${site.value}[${key ? `${key}[${index}]` : index}]`
    return `for(let ${index}=${from},${length}=${over}.length;${index}<${length};${index}++){const ${part.value}=${item};${statements(of, part)}}`
  }

  function taggedUnion(node: Union, site: Site): string {
    const { value } = site
    const labels = new Map<Shape, string>()
    for (const [literal, member] of node.tagged ?? []) {
      labels.set(member, `${labels.get(member) ?? ''}case ${constant(literal)}:`)
    }
    let cases = ''
    for (const [member, label] of labels) {
      // A shared member gets a function, or a recursive union would be written out for ever.
      const body = plan.shares ? `if(!${expression(member, site)})return false;` : shape(member, site)
      cases += `${label}{${body}break}`
    }
    const others = node.untagged?.map((member) => expression(member, site)).join('||') || 'false'
    const refused = fail(node, site)
    const tag = read(value, constant(node.tag))
    return `if(!(${others})){if(${isKeyed(value)})switch(${tag}){${cases}default:${refused}}else ${refused}}`
  }

  function statements(written: Node, site: Site): string {
    const node = plan.shares ? written : unwrap(written)
    const { value } = site
    if (node.kind === 'shape') return `if(${isKeyed(value)}){${shape(node, site)}}else ${fail(node, site)}`
    if (node.kind === 'list') return list(node, site)
    if (node.kind === 'union' && node.tag !== undefined) return taggedUnion(node, site)
    if (node.kind !== 'collection') return `if(!${expression(node, site)})${fail(node, site)}`
    if (node.base !== RECORD || node.key !== STRING) {
      metered = true
      return `if(!${constant(host.closureOf(node))}(${value},r-${site.depth},m))${fail(node, site)}`
    }
    const keys = variable()
    const entered = enter(site, `${keys}.length`, plan.shares || site.loops > 0)
    const entries = loop(site, keys, 0, (index) => partOf(site, `${keys}[${index}]`, 1), node.of, keys)
    return `if(${leaf(RECORD, value)}){const ${keys}=Object.keys(${value});${entered}${entries}}else ${fail(node, site)}`
  }

  /** Compiles the function that `wrap` makes of the root's statements. */
  function compile<Compiled>(path: string[] | undefined, wrap: (body: string) => string): Compiled {
    const body = statements(plan.root, { value: 'v', depth: 0, loops: 0, path })
    const main = wrap(`const r=${constant(plan.maxDepth)},m=${metered ? `${constant(newMeter)}()` : 0};${body}`)
    const names = [...constants.values()].map((name, index) => `${name}=c[${index}]`)
    // The number keeps the engine from sharing one function, and its type feedback, between types that look alike.
    const source = `"use strict";const ${names};${declarations.join('')}return ${main}//${units++}`
    return new Function('c', source)([...constants.keys()])
  }

  return { constant, compile }
}

/** Compiles a plan to a function that gives its verdict. Throws where the runtime forbids generated code. */
export function generateCheck(plan: Plan, host: Host): (value: unknown) => boolean {
  const { constant, compile } = unit(plan, host)
  const stale = `if(${constant(host.scope)}.epoch!==${host.scope.epoch})return ${constant(host.whenStale)}(v);`
  return compile(
    undefined,
    (body) => `v=>{${stale}try{${body}return true}catch(e){return ${constant(host.whenThrown)}(v,e)}}`,
  )
}

/** Compiles a plan that shares no definition to a function that finds the failed parts of a value. */
export const generateReporter = (plan: Plan, host: Host): Reporter =>
  unit(plan, host).compile([], (body) => `(v,o)=>{${body}}`)

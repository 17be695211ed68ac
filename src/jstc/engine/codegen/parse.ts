import { setKey } from '../../base/containers.js'
import { hasAny } from '../../base/protection.js'
import { keywords } from '../../definition/builtins/keywords.js'
import {
  type ByTag,
  type Effect,
  type List,
  type Node,
  type Shape,
  type Strategy,
  unlinked,
} from '../../definition/tree/node.js'
import { isTestOnly, layersOf, mayTakeUndefined, nodesIn, reaches } from '../../definition/tree/survey.js'
import type { Plan } from '../../plan/link.js'
import { extraKeysFinder } from '../access.js'
import type { Convert, Converters } from '../closures/parse/convert.js'
import { giveUp } from '../fast-run.js'
import type { ParseSettings } from '../mode.js'
import { FAILED, MAX_PRESIZED, pipeOf, transformed } from '../results.js'
import type { CodeOwner, Generated } from '../tiers.js'
import { goalOf, outermostScope, pathThrough } from '../walk/goal.js'
import { modeOf } from '../walk/parse/careful.js'
import { runWalk } from '../walk/walk.js'
import { generateReporter, type IssueFinder } from './check.js'
import { keyedTest, ROOT_SITE, Scaffold, type Site } from './scaffold.js'

// Writes a parser as source; `scaffold.ts` says how that is laid out. Each node becomes statements that replace a
// variable's value with its result, or return `FAILED`.

function mayGiveUndefined(node: Node): boolean {
  if (node.kind === 'leaf') return mayTakeUndefined(node)
  return (node.kind === 'effect' && node.action.builder === 'transform') || layersOf(node).some(mayGiveUndefined)
}

/** Writes the statements that parse `v` by the plan's root, and return the result. */
function writeParser(source: Scaffold, converters: Converters, atRoot: boolean): string {
  const { plan } = converters
  const { unknownKeys } = converters.mode
  const constant = (value: unknown): string => source.constant(value)
  const failed = constant(FAILED)
  const failIf = (condition: string): string => `if(${condition})return ${failed};`
  const assign = ({ value }: Site, result: string): string => failIf(`(${value}=${result})===${failed}`)
  const call = (node: Node, site: Site): string =>
    source.call(node, site, (start) => `${statements(node, start)}return v`)

  /** For what is too rare to be worth source of its own. */
  const byClosure = (node: Node, site: Site): string => assign(site, source.callClosure(converters.of(node), site))

  function shape(node: Shape, site: Site): string {
    const { value } = site
    const result = source.variable()
    let body = failIf(`!(${keyedTest(value)})`) + source.enter(site, node.fields.length, plan.shares)
    // The leading keys that are always there go into one literal, which the engine allocates at once.
    let literal = ''
    let additions = ''
    for (const { key, optional, absence, of } of node.fields) {
      const part = source.partOf(site)
      const hasKey = `${constant(hasAny)}(${value},${constant(key)})`
      const mayBeAbsent = optional || (absence === 'filled' && mayGiveUndefined(of))
      body += `let ${part.value}=${source.read(value, key)};`
      const isSet = mayBeAbsent && source.variable()
      if (isSet)
        body += `const ${isSet}=${part.value}!==void 0||${key in Object.prototype ? hasKey : `${constant(key)} in ${value}`};`
      if (optional) body += `if(${part.value}!==void 0)`
      else if (absence !== 'filled' && mayTakeUndefined(of)) {
        body += failIf(`${part.value}===void 0${absence ? '' : `&&!${hasKey}`}`)
      }
      body += `{${statements(of, part)}}`
      if (!isSet && !additions) {
        // Only a plain word is written out. Any other key reaches the source as a constant.
        const isWord = typeof key === 'string' && /^[A-Za-z]\w*$/.test(key)
        literal += `${isWord ? key : `[${constant(key)}]`}:${part.value},`
        continue
      }
      if (isSet) additions += `if(${isSet}||${part.value}!==void 0)`
      additions +=
        key in Object.prototype
          ? `${constant(setKey)}(${result},${constant(key)},${part.value});`
          : `${result}[${constant(key)}]=${part.value};`
    }
    if (node.exact || unknownKeys === 'refuse') body += failIf(`${constant(extraKeysFinder(node))}(${value}).length`)
    return `${body}const ${result}={${literal}};${additions}${value}=${result};`
  }

  function list({ items, required, filled = required, rest }: List, site: Site): string {
    const { value } = site
    const [result, length, index] = [source.variable(), source.variable(), source.variable()]
    const item = (node: Node, at: string | number, part: Site, condition = ''): string =>
      `let ${part.value}=${typeof at === 'number' ? source.item(value, at, required) : `${value}[${at}]`};${condition}{${statements(node, part)}}${result}[${at}]=${part.value};`
    let body = `${failIf(`!Array.isArray(${value})`)}const ${length}=${value}.length;`
    if (required > 0) body += failIf(`${length}<${required}`)
    if (!rest) body += failIf(`${length}>${items.length}`)
    body += source.enter(site, length, plan.shares || (site.inLoop && !!rest))
    body += `const ${result}=new Array(${length}>${MAX_PRESIZED}?0:${length});`
    items.forEach((node, at) => {
      const part = source.partOf(site)
      body +=
        at < filled
          ? item(node, at, part)
          : `if(${length}>${at}){${item(node, at, part, `if(${part.value}!==void 0)`)}}`
    })
    if (rest)
      body += `for(let ${index}=${items.length};${index}<${length};${index}++){${item(rest, index, source.partOf(site, true))}}`
    return `${body}${value}=${result};`
  }

  function firstThatPasses(members: Node[], site: Site): string {
    const { value } = site
    const result = source.variable()
    let body = `let ${result}=${failed};`
    for (const member of members) {
      body += isTestOnly(member)
        ? `if(${result}===${failed}&&${source.test(member, value)})${result}=${value};`
        : `if(${result}===${failed})${result}=${call(member, site)};`
    }
    return body + assign(site, result)
  }

  function byTag({ key, cases, otherwise }: ByTag, site: Site): string {
    const { value } = site
    const branches = [...cases].map(
      ([literal, member]) => `case ${constant(literal)}:${assign(site, call(member, site))}break;`,
    )
    const untagged = otherwise ? statements(otherwise, site) : `return ${failed}`
    return `switch(${keyedTest(value)}?${source.read(value, key)}:void 0){${branches.join('')}default:{${untagged}}}`
  }

  function effect(node: Effect, site: Site): string {
    const { action, of, output } = node
    const { value } = site
    if (action.builder === 'withFallback') return byClosure(node, site)
    const inner = statements(of, site)
    switch (action.builder) {
      case 'withDefault':
        return `if(${value}===void 0)${value}=${constant(action.create)}();${inner}`
      case 'refine':
        return inner + failIf(`${constant(action.judge)}(${value},${constant(plan)})`)
      case 'transform': {
        const result =
          inner + assign(site, `${constant(transformed)}(${constant(action)},${value},${constant(plan.protection)})`)
        if (!output) return result
        return (
          result +
          (pipeOf(node) ? statements(output, site) : failIf(`!${source.callClosure(converters.testOf(output), site)}`))
        )
      }
    }
  }

  function statements(node: Node, site: Site): string {
    if (isTestOnly(node)) return failIf(`!${source.test(node, site.value)}`)
    switch (node.kind) {
      case 'ref':
        // What is shared gets a function, or a recursive type would be written out for ever.
        return plan.shares ? assign(site, call(node.of, site)) : statements(node.of, site)
      case 'note':
        return statements(node.of, site)
      case 'shape':
        if (node.fields.some(({ isBlank }) => isBlank)) return byClosure(node, site)
        return node.rest || (unknownKeys === 'keep' && !node.exact) ? byClosure(node, site) : shape(node, site)
      case 'list':
        return list(node, site)
      case 'union': {
        const strategy = node.strategy as Strategy
        if (strategy.name === 'byTag') return byTag(strategy, site)
        const countsDrops = strategy.name === 'fewestDropped' && unknownKeys === 'strip'
        return countsDrops ? byClosure(node, site) : firstThatPasses(strategy.members, site)
      }
      case 'effect':
        return effect(node, site)
      case 'range': {
        const input = source.variable()
        return `const ${input}=${site.value};${statements(node.of, site)}${failIf(`!(${source.bounds(node, input)})`)}`
      }
      case 'leaf':
      case 'collection':
      case 'intersection':
        return byClosure(node, site)
      case 'name':
      case 'foreign':
        return unlinked(node)
    }
  }

  return `${statements(plan.root, { ...ROOT_SITE, atRoot })}return v`
}

/** Compiles a plan to what its closure does, for a parser inside another definition. */
export function generateConvert(converters: Converters): Convert {
  const source = new Scaffold(converters.plan)
  const body = writeParser(source, converters, false)
  const closure = source.constant(converters.of(converters.plan.root))
  return source.compile(`(v,r,m)=>{if(polluted())return ${closure}(v,r,m);${body}}`)
}

/** Compiles a plan to a function that gives a result, or `FAILED`. Throws where the runtime forbids generated code. */
export function generateParser(converters: Converters, owner: CodeOwner<unknown>): Generated<unknown> {
  const source = new Scaffold(converters.plan)
  source.declareRoot(writeParser(source, converters, true))
  return source.compileFor(owner)
}

/** Whether this very node calls a function of the program's, or lets a parser judge a value otherwise than a check does. */
function needsParsing(node: Node): boolean {
  if (node.kind === 'effect') return node.action.builder !== 'withDefault' || !node.action.isFixed
  // Of the leaves that take any sort of value, all but the keywords are handlers or schemas.
  return node.kind === 'leaf' && !node.domain && keywords.get(node.text) !== node
}

/**
 * Compiles a check's reporter for a parser, if that finds the same issues. It must call none of the program's functions,
 * since it may give up halfway, and the careful walk would then call them once more.
 */
export function generateParserReporter(plan: Plan, settings: ParseSettings): IssueFinder | undefined {
  if (settings.coercion || settings.unknownKeys === 'refuse' || reaches(plan.root, nodesIn, needsParsing))
    return undefined
  const mode = modeOf(settings, false)
  return generateReporter(plan, (node, value, issues, path) => {
    const parse = { needsResult: false }
    runWalk(goalOf(outermostScope(plan), node, value, pathThrough(path), true, mode), issues, parse)
    if (parse.needsResult) giveUp()
  })
}

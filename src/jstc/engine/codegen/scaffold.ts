import type { Node } from '../../definition/tree/node.js'
import type { Plan } from '../../plan/link.js'
import { GIVE_UP, newFastRun, sample } from '../fast-run.js'
import type { Closure, CodeOwner, Generated } from '../tiers.js'
import { Source } from './source.js'

// What the generated code of a check and of a parser have in common. It is a function `root`, which has the plan's nodes
// written out in place, and one more function for each node that is shared or that has to be tried. In all of them, `v`
// is the value, `r` the levels of nesting that are left, and `m` the `FastRun`.

/** Where in the value some source runs. */
export interface Site {
  /** The variable that holds the value. */
  value: string
  /** The levels since the start of the enclosing function. */
  depth: number
  inLoop: boolean
  /** In `root`, where the depth is known before it runs. */
  atRoot: boolean
}

export const ROOT_SITE: Site = { value: 'v', depth: 0, inLoop: false, atRoot: true }

/** The test for an object that is no array. Asking for `length` costs nothing once the engine knows the object's layout. */
export function keyedTest(value: string): string {
  return `typeof ${value}=="object"&&${value}!==null&&!("length"in ${value}&&Array.isArray(${value}))`
}

export class Scaffold extends Source {
  readonly #plan: Plan
  /** The names of the functions, by their further parameters and then by their node. */
  readonly #functions = new Map<string, Map<Node, string>>()
  #usesRun = false

  constructor(plan: Plan) {
    super()
    this.#plan = plan
  }

  /** The site of a part of the value, which gets a new variable. */
  partOf<At extends Site>(site: At, inLoop = site.inLoop): At {
    return { ...site, value: this.variable(), depth: site.depth + 1, inLoop }
  }

  /** Reads a fixed item of a tuple. Past the end, a plain read would look at the array's prototypes. */
  item(list: string, index: number, required: number): string {
    return index < required ? `${list}[${index}]` : `${list}.length>${index}?${list}[${index}]:void 0`
  }

  giveUp(): string {
    return `throw ${this.constant(GIVE_UP)};`
  }

  /** Writes what the function `enter` does. Steps are counted only where the work `mayRepeat`. */
  enter({ value, depth, atRoot }: Site, steps: string | number, mayRepeat: boolean): string {
    const guard = atRoot && depth < this.#plan.maxDepth ? '' : `if(r-${depth}<1)${this.giveUp()}`
    if (!mayRepeat) return guard
    this.#usesRun = true
    return `${guard}if((m.stepsLeft-=${steps}+1)<0)${this.constant(sample)}(m,${value});`
  }

  callClosure(closure: Closure<unknown>, { value, depth }: Site): string {
    this.#usesRun = true
    return `${this.constant(closure)}(${value},r-${depth},m)`
  }

  /** Calls the function of a node, whose body is written at the first call. `more` passes on further variables: `,o,p`. */
  call<At extends Site>(node: Node, site: At, writeBody: (start: At) => string, more = ''): string {
    const names = this.#functions.get(more) ?? new Map<Node, string>()
    this.#functions.set(more, names)
    if (!names.has(node)) {
      names.set(node, this.variable())
      const body = writeBody({ ...site, value: 'v', depth: 0, atRoot: false })
      this.declare(`function ${names.get(node)}(v,r,m${more}){${body}}`)
    }
    return `${names.get(node)}(${site.value},r-${site.depth},m${more})`
  }

  declareRoot(body: string, more = ''): void {
    const run = this.#usesRun ? `${this.constant(newFastRun)}()` : 0
    this.declare(`function root(v${more}){const r=${this.constant(this.#plan.maxDepth)},m=${run};${body}}`)
  }

  /** Compiles a function that calls `root`, and leaves to `owner` what that cannot do. `cast` follows the owner's answers. */
  compileFor<Result>({ registry, whenStale, whenThrown }: CodeOwner<Result>, cast = ''): Generated<Result> {
    const isStale = `${this.constant(registry)}.epoch!==${registry.epoch}||polluted()`
    const attempt = `try{return root(v)}catch(e){return ${this.constant(whenThrown)}(v,e)${cast}}`
    return this.compile(`v=>{if(${isStale})return ${this.constant(whenStale)}(v)${cast};${attempt}}`)
  }
}

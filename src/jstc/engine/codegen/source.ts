import { readAny } from '../../base/protection.js'
import type { Leaf, Node, Range } from '../../definition/tree/node.js'
import { domainOf, layersOf, unwrap } from '../../definition/tree/survey.js'
import { compareToRange } from '../access.js'

let compiled = 0

/**
 * One piece of generated source in the making. It holds only this package's own fragments and numbered variables: every
 * key, literal and bound reaches it as a constant, which the engine folds once it optimises.
 */
export class Source {
  readonly #constants = new Map<unknown, string>()
  readonly #watched = new Set<string>()
  #declarations = ''
  #variables = 0

  /** The variable that holds `value`. */
  constant(value: unknown): string {
    if (!this.#constants.has(value)) this.#constants.set(value, `c${this.#constants.size}`)
    return this.#constants.get(value) as string
  }

  /** A new name. */
  variable(): string {
    return `v${this.#variables++}`
  }

  declare(declaration: string): void {
    this.#declarations += declaration
  }

  /** Reads a key. A plain read would also find a member of `Object.prototype`, so `polluted()` watches for new ones. */
  read(value: string, key: string | symbol): string {
    const name = this.constant(key)
    if (key in Object.prototype) return `${this.constant(readAny)}(${value},${name})`
    this.#watched.add(`${name} in Object.prototype`)
    return `${value}[${name}]`
  }

  /** The test of a leaf. */
  leaf({ source, operand, test }: Leaf, value: string): string {
    if (!source) return `${this.constant(test)}(${value})`
    return `(${source.replace(/[$#]/g, (mark) => (mark === '$' ? value : this.constant(operand)))})`
  }

  /** The test of a node that is made of leaves alone, by ranges, unions and intersections. */
  test(written: Node, value: string): string {
    const node = unwrap(written)
    if (node.kind === 'leaf') return this.leaf(node, value)
    const layers = layersOf(node).map((layer) => this.test(layer, value))
    if (node.kind === 'range') layers.push(this.bounds(node, value))
    return `(${layers.join(node.kind === 'union' ? '||' : '&&')})`
  }

  /** The test of a range's bounds, for a value that has passed its base. */
  bounds(node: Range, value: string): string {
    const { min, max } = node
    const domain = domainOf(node)
    const exactly = `${this.constant(compareToRange)}(${this.constant(node)},${value})===0`
    if (domain !== 'number' && domain !== 'array' && domain !== 'string') return exactly
    const size = domain === 'number' ? value : `${value}.length`
    // A string has at least half its length in code points; what that leaves open is counted.
    const least = domain === 'string' ? `(${size}+1>>1)` : size
    const tests = [
      min && `${least}${min.open ? '>' : '>='}${this.constant(min.limit)}`,
      max && `${size}${max.open ? '<' : '<='}${this.constant(max.limit)}`,
    ]
    const quickly = tests.filter(Boolean).join('&&')
    return domain === 'string' ? `(${quickly}||${exactly})` : quickly
  }

  /** Evaluates `main`, with the declarations and `polluted` in scope. */
  compile<Compiled>(main: string): Compiled {
    const polluted = `function polluted(){return ${[...this.#watched].join('||') || false}}`
    // As parameters, constants need the least bytecode, which decides whether the engine inlines a function.
    // The number keeps it from sharing one function, and its type feedback, between types that look alike.
    const body = `"use strict";${this.#declarations}${polluted}return ${main}//${compiled++}`
    return new Function(`${[...this.#constants.values()]}`, body)(...this.#constants.keys())
  }
}

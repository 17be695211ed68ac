import type { DefinitionError } from '../base/errors.js'
import { SafeMap } from '../base/intrinsics.js'
import { MAX_CACHED, readDefinition } from '../definition/read.js'
import type { Node } from '../definition/tree/node.js'
import type { Registry } from '../plan/registry.js'
import { TieredType } from './tiered-type.js'

const MAX_RECENT = 16

/** Makes the types of one registry, and keeps those whose definitions cannot change: expressions and classes. */
export class TypeCache {
  readonly #cache = new SafeMap<unknown, TieredType>()
  #recent: { definition: unknown; type: TieredType }[] = []
  /** For `for().check()`: the lists of expressions that are compiled, their code, and the calls that had none. */
  typeLists: unknown[][] = []
  checkTypeList: ((values: ArrayLike<unknown>, types: readonly unknown[]) => boolean | undefined) | undefined
  lookUps = 0

  constructor(readonly registry: Registry) {}

  /** Reads a definition. One that is being given a `name` may use names that do not exist yet. */
  read(definition: unknown, name?: string, linkEarly = (): void => {}): Node {
    const { registry } = this
    return readDefinition(definition, {
      isRegistered: (text) => text === name || registry.entries.has(text),
      nodeOf: (type) => TieredType.nodeOf(type, registry),
      // Where misuse is ignored, an unknown name fails checks only until someone registers it.
      onName: name !== undefined || registry.protection.trusting ? undefined : (used) => registry.assertKnown(used),
      warn: (message) => registry.warnOnce(message),
      linkEarly,
    })
  }

  of(definition: unknown): TieredType {
    return this.#cache.get(definition) ?? this.#create(definition)
  }

  /** As `of`, but first tries what was last asked for under this `position`, as a call in a loop does. */
  at(position: number, definition: unknown): TieredType {
    const recent = this.#recent[position]
    return recent !== undefined && recent.definition === definition ? recent.type : this.#remember(position, definition)
  }

  #remember(position: number, definition: unknown): TieredType {
    const type = this.of(definition)
    if (typeof definition === 'string' && position < MAX_RECENT) this.#recent[position] = { definition, type }
    return type
  }

  /** Call after the registry has changed, since a cached expression may use a name that is gone. */
  forget(): void {
    this.#cache.clear()
    this.#recent = []
    this.typeLists = []
    this.checkTypeList = undefined
  }

  #create(definition: unknown): TieredType {
    const { registry } = this
    if (definition instanceof TieredType && TieredType.nodeOf(definition, registry)) return definition
    let node: Node | DefinitionError
    let linksEarly = false
    try {
      node = this.read(definition, undefined, () => {
        linksEarly = true
      })
    } catch (error) {
      registry.misuse(error)
      node = error as DefinitionError
    }
    const type = new TieredType(registry, node)
    if (linksEarly) TieredType.verifyDefaults(type)
    if ('kind' in node && (typeof definition === 'string' || typeof definition === 'function')) {
      if (this.#cache.size >= MAX_CACHED) this.forget()
      this.#cache.set(definition, type)
    }
    return type
  }
}

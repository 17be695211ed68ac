import type { Parse } from './expression.js'
import type { Infer } from './infer.js'
import type { Defined, Keywords, KnownName, Predefined, RegisteredNames } from './names.js'

// From the tree of an expression to its static type.

/** Looks a name up: among the keywords, the checker's names, those in `Register`, and last the predefined ones. */
type OfName<Name, Names, Open> = Name extends keyof Keywords
  ? Keywords[Name]
  : Name extends keyof Names
    ? [Names[Name]] extends [Defined<infer Definition>]
      ? Name extends Open
        ? unknown
        : Infer<Definition, Names, Open | Name>
      : Names[Name]
    : Name extends keyof RegisteredNames
      ? RegisteredNames[Name]
      : Name extends keyof Predefined
        ? Predefined[Name]
        : unknown

type OfTree<Tree, Names, Open = never> = Tree extends ['name', infer Name]
  ? OfName<Name, Names, Open>
  : Tree extends ['literal', infer Value]
    ? Value
    : Tree extends ['range', infer Of]
      ? OfTree<Of, Names, Open>
      : Tree extends ['array', infer Item]
        ? OfTree<Item, Names>[]
        : Tree extends ['and', infer Left, infer Right]
          ? OfTree<Left, Names, Open> & OfTree<Right, Names, Open>
          : Tree extends ['Set', infer Item]
            ? Set<OfTree<Item, Names>>
            : Tree extends ['Map', infer Key, infer Value]
              ? Map<OfTree<Key, Names>, OfTree<Value, Names>>
              : Tree extends ['Record', infer Key, infer Value]
                ? { [K in KeyOf<OfTree<Key, Names, Open>>]: OfTree<Value, Names> }
                : OfTuple<Tree, Names, Open>
type KeyOf<Key> = unknown extends Key ? string : Key & PropertyKey

// A pair is spelled out because only a written tuple defers its items, and a recursive tuple is mostly a pair.
type OfTuple<Tree, Names, Open> = Tree extends ['tuple', [infer First, infer Second], [], never]
  ? [OfTree<First, Names>, OfTree<Second, Names>]
  : Tree extends ['tuple', infer Required extends unknown[], infer Optional extends unknown[], infer Rest]
    ? [
        ...OfTrees<Required, Names, Open>,
        ...Partial<OfTrees<Optional, Names, Open>>,
        ...([Rest] extends [never] ? [] : OfTree<Rest, Names>[]),
      ]
    : never
type OfTrees<Trees extends unknown[], Names, Open> = { [I in keyof Trees]: OfTree<Trees[I], Names, Open> }

/** The static type of an expression. One that is malformed, or only known to be a `string`, gives `unknown`. */
export type OfExpression<S extends string, Names, Open> = S extends KnownName | keyof Names
  ? OfName<S, Names, Open>
  : string extends S
    ? unknown
    : Parse<S> extends [infer Tree]
      ? OfTree<Tree, Names, Open>
      : unknown

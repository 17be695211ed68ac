// Makes CommonJS of a finished ES module, so that the code is bundled and minified only once. All code stays
// at its line and column, so that one source map serves both.
import type { Identifier, ImportDeclaration, Literal } from 'estree'
import { parseAst } from 'rollup/parseAst'
import { type Chunk, type Edit, edited, walk } from './chunk.js'

function requireOf({ value }: Literal): string {
  return `require("${`${value}`.replace(/^(\.\/.*)\.js$/, '$1.cjs')}")`
}

// A binding is copied, which is right as long as no module exports a variable that changes.
function requiring({ source, specifiers }: ImportDeclaration): string {
  const named = specifiers.flatMap((specifier) => {
    if (specifier.type !== 'ImportSpecifier') return []
    const [imported, local] = [(specifier.imported as Identifier).name, specifier.local.name]
    return imported === local ? local : `${imported}:${local}`
  })
  // Only Node's own modules are imported whole or by default, and for those both are what `require` gives.
  const whole = specifiers.filter(({ type }) => type !== 'ImportSpecifier').map(({ local }) => local.name)
  const targets = named.length > 0 ? [...whole, `{${named}}`] : whole
  if (targets.length === 0) return `${requireOf(source)};`
  return `var ${targets.map((target) => `${target}=${requireOf(source)}`)};`
}

/** Joins `items` by commas, in short lines. */
function wrapped(items: string[]): string {
  return items.join().replace(/.{100}[^,]*,/g, '$&\n')
}

/** Breaks the line after each place that `asCommonJs` changes, since what follows on that line would move. */
export function withRoomForCommonJs(chunk: Chunk): Chunk {
  const edits: Edit[] = chunk.code.startsWith('import') ? [] : [[0, 0, '\n']]
  walk(parseAst(chunk.code), ({ type, end }) => {
    const isChanged = /^(?:ImportDeclaration|ImportExpression|ExportNamedDeclaration)$/.test(type)
    if (isChanged && end < chunk.code.length) edits.push([end, end, '\n'])
  })
  return edited(chunk, edits)
}

/** The code of a chunk that has been through `withRoomForCommonJs`. */
export function asCommonJs(chunk: Chunk): string {
  const edits: Edit[] = [[0, 0, '"use strict";']]
  const exported: string[] = []
  walk(parseAst(chunk.code), (node) => {
    const replace = (text: string): number =>
      edits.push([node.start, node.end, text + chunk.code.slice(node.start, node.end).replace(/.+/g, '')])
    if (node.type === 'ImportDeclaration') replace(requiring(node))
    else if (node.type === 'ExportNamedDeclaration' && !node.declaration && !node.source) {
      replace('')
      for (const specifier of node.specifiers) {
        const [name, local] = [specifier.exported, specifier.local].map((each) => (each as Identifier).name)
        if (name === 'default') exported.push('Object.defineProperty(exports,"__esModule",{value:!0})')
        exported.push(`exports.${name}=${local}`)
      }
    } else if (node.type === 'ImportExpression') {
      // Jest's CommonJS sandbox has no `import()`.
      const source = node.source as Literal
      if (/^(?:\.\/|node:)/.test(`${source.value}`)) replace(`Promise.resolve().then(()=>${requireOf(source)})`)
    } else if (
      /^Export.*Declaration$/.test(node.type) ||
      (node.type === 'MetaProperty' && node.meta.name === 'import')
    ) {
      throw new Error(`${chunk.path}: there is no CommonJS for ${chunk.code.slice(node.start, node.end).slice(0, 80)}`)
    }
  })
  edits.push([chunk.code.length, chunk.code.length, `\n${wrapped(exported)};`])
  return edited(chunk, edits).code
}

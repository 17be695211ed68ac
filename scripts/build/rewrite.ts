// Changes to esbuild's output that make it smaller or quicker to start, and that terser does not make.
import type { ArrowFunctionExpression, ClassExpression, Program } from 'estree'
import { parseAst } from 'rollup/parseAst'
import { type Chunk, type Edit, edited, type Located, walk } from './chunk.js'

/** The top-level statements `var name = value`, each with its parts. */
function topLevelVariables({ body }: Program) {
  return body.flatMap((statement) => {
    if (statement.type !== 'VariableDeclaration' || statement.declarations.length > 1) return []
    const [{ id, init }] = statement.declarations
    return id.type === 'Identifier' && init
      ? [{ statement: statement as Located, name: id.name, value: init as Located }]
      : []
  })
}

/**
 * Undoes esbuild's `var Command = class _Command`, which gives a class that mentions itself a wrong name, and lets
 * terser take the name of any other. Its own `keepNames` would run a call for every function at start-up.
 */
function declareClass(statement: Located, name: string, value: Located<ClassExpression>): Edit[] {
  const id = value.id as Located<ClassExpression['id']>
  const edits: Edit[] = [[statement.start, id?.end ?? value.start + 'class'.length, `class ${name}`]]
  walk(value.body, (node) => {
    if (node.type === 'Identifier' && node.name === id?.name) edits.push([node.start, node.end, name])
  })
  return edits
}

/**
 * Turns `var twice = (n) => n * 2` into `function twice(n) { return n * 2 }`. V8 parses an arrow at the top of a module
 * in full, but only skims a function until it is called.
 */
function declareFunction(
  statement: Located,
  name: string,
  arrow: Located<ArrowFunctionExpression>,
  code: string,
): Edit[] {
  const open = code.indexOf('(', arrow.start)
  const token = code.indexOf('=>', (arrow.params.at(-1) as Located | undefined)?.end ?? open)
  return [
    [statement.start, open, `${arrow.async ? 'async ' : ''}function ${name}`],
    [token, token + '=>'.length, arrow.expression ? '{return(' : ''],
    [arrow.end, statement.end, arrow.expression ? ')}' : ''],
  ]
}

/** Up to this many characters, the longer words of a declaration cost as much as skimming saves. */
const SHORT_ARROW = 150

const PURE = '/* @__PURE__ */ '

/** Rewrites a chunk. A public arrow stays one, since a function with a `prototype` would pass for a class in a definition. */
export function rewritten(chunk: Chunk, publicNames: string[]): Chunk {
  const program = parseAst(chunk.code)
  const edits = topLevelVariables(program).flatMap(({ statement, name, value }) => {
    if (value.type === 'ClassExpression') return declareClass(statement, name, value)
    // Of two variables with one name, esbuild numbers the second.
    const isInnerArrow = value.type === 'ArrowFunctionExpression' && !publicNames.includes(name.replace(/\d+$/, ''))
    return isInnerArrow && value.end - value.start > SHORT_ARROW
      ? declareFunction(statement, name, value, chunk.code)
      : []
  })
  walk(program, (node, isInFunction) => {
    // The compiler has seen to it that no constant is assigned to.
    if (node.type === 'VariableDeclaration' && node.kind === 'const')
      edits.push([node.start, node.start + 'const'.length, 'let'])
    // These marks let a bundler drop an unused top-level variable, and do nothing for it in a function.
    const isCall = node.type === 'NewExpression' || node.type === 'CallExpression'
    const mark = node.start - PURE.length
    if (isInFunction && isCall && chunk.code.startsWith(PURE, mark) && !edits.some(([start]) => start === mark))
      edits.push([mark, node.start, ''])
  })
  return edited(chunk, edits)
}

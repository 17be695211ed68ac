// Chooses the short names of top-level variables. Terser sees one file at a time, so it would keep the names under which
// files import from each other, and it hands out its shortest names by order and not by use.
import { basename } from 'node:path'
import type { Identifier, Node, Program } from 'estree'
import { type Chunk, type Edit, type Located, walk } from './chunk.js'

export interface Parsed extends Chunk {
  program: Program
  isEntry: boolean
}

export interface Naming {
  /** The short name of each top-level variable that gets one. */
  names: Map<string, string>
  /** The changes to the lists of imports and exports. */
  edits: Edit[]
}

/** One variable, with the name that it has in each file that declares or imports it. */
interface Variable {
  uses: number
  sites: Site[]
}

interface Site {
  file: Parsed
  local: string
  kind: 'class' | 'variable' | 'import'
  /** Where it stands in a list of imports or exports between the files. */
  specifier?: Located
}

// The lower-case letters are left to local variables, which then repeat, and so compress well.
const FIRST = [...'ABCDEFGHIJKLMNOPQRSTUVWXYZ$_']
const SECOND = [...'etnrsoiacludfhpmgybvwxkjqz0123456789', ...FIRST]
const SHORT_NAMES = [...FIRST, ...SECOND.flatMap((second) => FIRST.map((first) => first + second))]

function usesIn(program: Program): Map<string, number> {
  const uses = new Map<string, number>()
  const notVariables = new Set<unknown>()
  walk(program, (node) => {
    if (node.type === 'MemberExpression' && !node.computed) notVariables.add(node.property)
    else if ('key' in node && !node.computed) notVariables.add(node.key)
    else if (node.type === 'Identifier' && !notVariables.has(node)) uses.set(node.name, (uses.get(node.name) ?? 0) + 1)
  })
  return uses
}

/** Lists the variables that a pattern declares: `a` and `c` for `{ a, b: [c] }`. */
function namesIn(pattern: Node | null): string[] {
  switch (pattern?.type) {
    case 'Identifier':
      return [pattern.name]
    case 'ObjectPattern':
      return pattern.properties.flatMap(namesIn)
    case 'ArrayPattern':
      return pattern.elements.flatMap(namesIn)
    case 'Property':
      return namesIn(pattern.value)
    case 'AssignmentPattern':
      return namesIn(pattern.left)
    case 'RestElement':
      return namesIn(pattern.argument)
    default:
      return []
  }
}

export function exportsOf({ program }: Parsed) {
  return program.body
    .flatMap((node) => (node.type === 'ExportNamedDeclaration' ? node.specifiers : []))
    .map((specifier) => ({
      local: (specifier.local as Identifier).name,
      name: (specifier.exported as Identifier).name,
      specifier: specifier as Located,
    }))
}

function variablesOf(files: Parsed[]): Variable[] {
  const variables = new Map<string, Variable>()
  for (const file of files) {
    const uses = usesIn(file.program)
    const shared = file.isEntry ? [] : exportsOf(file)
    const add = (key: string, site: Omit<Site, 'file'>): void => {
      const variable = variables.get(key) ?? { uses: 0, sites: [] }
      variable.sites.push({ file, ...site })
      if (site.kind !== 'class') variable.uses += uses.get(site.local) ?? 0
      variables.set(key, variable)
    }
    const declare = (local: string, kind: Site['kind']): void => {
      const exported = shared.find((each) => each.local === local)
      const key = exported ? `./${basename(file.path)} ${exported.name}` : `${file.path} ${local}`
      add(key, { local, kind, specifier: exported?.specifier })
    }
    for (const node of file.program.body) {
      if (node.type === 'FunctionDeclaration') declare(node.id.name, 'variable')
      else if (node.type === 'ClassDeclaration') declare(node.id.name, 'class')
      else if (node.type === 'VariableDeclaration') {
        for (const name of node.declarations.flatMap(({ id }) => namesIn(id))) declare(name, 'variable')
      } else if (node.type === 'ImportDeclaration') {
        const isShared = files.some(({ path, isEntry }) => !isEntry && node.source.value === `./${basename(path)}`)
        for (const specifier of isShared ? node.specifiers : []) {
          if (specifier.type !== 'ImportSpecifier') continue
          const key = `${node.source.value} ${(specifier.imported as Identifier).name}`
          add(key, { local: specifier.local.name, kind: 'import', specifier: specifier as Located })
        }
      }
    }
  }
  return [...variables.values()]
}

/**
 * Gives each variable one name in all files, and the shortest names to those that are used most. Classes, and what is
 * exported under one of `publicNames`, keep their names where they are declared, so that stack traces can be read.
 */
export function shortNames(files: Parsed[], publicNames: string[]): Map<Parsed, Naming> {
  const namings = new Map(files.map((file): [Parsed, Naming] => [file, { names: new Map(), edits: [] }]))
  const taken = new Map(files.map((file) => [file, new Set<string>()]))
  const offered = new Map(files.map((file) => [file, file.isEntry ? exportsOf(file) : []]))
  const publicNameAt = ({ file, local }: Site): string | undefined =>
    offered.get(file)?.find((each) => each.local === local && publicNames.includes(each.name))?.name

  for (const { sites } of variablesOf(files).sort((a, b) => b.uses - a.uses)) {
    const short = SHORT_NAMES.find((name) => sites.every(({ file }) => !taken.get(file)?.has(name))) as string
    const publicName = sites.map(publicNameAt).find(Boolean)
    for (const { file, local, kind, specifier } of sites) {
      const { names, edits } = namings.get(file) as Naming
      taken.get(file)?.add(short)
      if (kind !== 'class') names.set(local, kind === 'import' ? short : (publicName ?? short))
      if (!specifier) continue
      edits.push([specifier.start, specifier.end, kind === 'import' ? `${short} as ${local}` : `${local} as ${short}`])
    }
  }
  return namings
}

import { join } from 'node:path'
import ts from 'typescript'
import { checkout } from './consumer.js'

/** Finds the names of properties that anything but the package's own typed code may see, each with a reason. */
export function outwardProperties(declarationFile) {
  const { config } = ts.readConfigFile(join(checkout, 'tsconfig.json'), ts.sys.readFile)
  const { fileNames, options } = ts.parseJsonConfigFileContent(config, ts.sys, checkout)
  const program = ts.createProgram(fileNames, options)
  const checker = program.getTypeChecker()
  const reasons = new Map()

  function note(name, reason, node) {
    const file = node.getSourceFile()
    const { line } = file.getLineAndCharacterOfPosition(node.getStart())
    if (!reasons.has(name)) reasons.set(name, `${reason}, at ${file.fileName}:${line + 1}`)
  }

  function noteUse(name, holder, node) {
    if (name === undefined) return
    const type = checker.getNonNullableType(holder)
    const declarations = (type.isUnion() ? type.types : [type]).flatMap(
      (member) => checker.getApparentType(member).getProperty(name)?.declarations ?? [],
    )
    if (declarations.length === 0) note(name, 'on a value whose type does not declare it', node)
    if (type.symbol?.flags & ts.SymbolFlags.ValueModule) note(name, 'an export of a module', node)
    if (declarations.some((each) => !fileNames.includes(each.getSourceFile().fileName)))
      note(name, 'declared by others', node)
  }

  function visitSource(node) {
    if (ts.isTypeNode(node) && !ts.isExpressionWithTypeArguments(node)) return
    if (ts.isPropertyAccessExpression(node)) noteUse(node.name.text, checker.getTypeAtLocation(node.expression), node)
    else if (ts.isBindingElement(node) && ts.isObjectBindingPattern(node.parent) && !node.dotDotDotToken) {
      noteUse((node.propertyName ?? node.name).text, checker.getTypeAtLocation(node.parent), node)
    } else if (ts.isObjectLiteralExpression(node)) {
      const wanted = checker.getContextualType(node)
      for (const { name } of wanted ? node.properties : []) if (name) noteUse(name.text, wanted, name)
    } else if (ts.isStringLiteralLike(node) || ts.isTemplateLiteralToken(node)) {
      // A key such as `'plan' in value` or `{ 'plan?': … }`, or a part of generated code such as `m.plan` or `{plan:1}`.
      for (const [, ...names] of node.text.matchAll(/^(\w+)\??$|\.(\w+)|[{,](\w+)[:(,}]/g))
        note(names.find(Boolean), 'in a string', node)
    }
    ts.forEachChild(node, visitSource)
  }

  function visitDeclarations(node) {
    if ((ts.isTypeElement(node) || ts.isClassElement(node)) && node.name)
      note(node.name.text, 'in the declarations', node)
    ts.forEachChild(node, visitDeclarations)
  }

  for (const name of fileNames) visitSource(program.getSourceFile(name))
  visitDeclarations(
    ts.createSourceFile(declarationFile, ts.sys.readFile(declarationFile), ts.ScriptTarget.Latest, true),
  )
  return reasons
}

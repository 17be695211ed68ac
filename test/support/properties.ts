import { join } from 'node:path'
import ts from 'typescript'
import { checkout } from './consumer.js'

/** Finds the names of the properties that the source uses, and those that anything but its typed code may see, with why. */
export function propertiesOfSource(declarationFile) {
  const { config } = ts.readConfigFile(join(checkout, 'tsconfig.json'), ts.sys.readFile)
  const { fileNames, options } = ts.parseJsonConfigFileContent(config, ts.sys, checkout)
  const program = ts.createProgram(fileNames, options)
  const checker = program.getTypeChecker()
  const reasons = new Map()
  const used = new Set()

  function note(name, reason, node) {
    const file = node.getSourceFile()
    const { line } = file.getLineAndCharacterOfPosition(node.getStart())
    if (!reasons.has(name)) reasons.set(name, `${reason}, at ${file.fileName}:${line + 1}`)
  }

  function noteUse(name, holder, node) {
    if (name === undefined) return
    used.add(name)
    const type = checker.getNonNullableType(holder)
    const declarations = (type.isUnion() ? type.types : [type]).flatMap(
      (member) => checker.getApparentType(member).getProperty(name)?.declarations ?? [],
    )
    if (declarations.length === 0) note(name, 'on a value whose type does not declare it', node)
    if (declarations.some((each) => ts.isTypeLiteralNode(each.parent) && ts.isAsExpression(each.parent.parent)))
      note(name, 'declared by a cast', node)
    if (type.symbol?.flags & ts.SymbolFlags.ValueModule) note(name, 'an export of a module', node)
    if (declarations.some((each) => !fileNames.includes(each.getSourceFile().fileName)))
      note(name, 'declared by others', node)
  }

  /** Whether this is `(value as Inner)` for a value that could be a user's object. */
  function isGuess(node) {
    if (!ts.isParenthesizedExpression(node) || !ts.isAsExpression(node.expression)) return false
    const type = checker.getNonNullableType(checker.getTypeAtLocation(node.expression.expression))
    return !type.isUnion() && type.getProperties().length === 0
  }

  function visitSource(node) {
    if (ts.isPropertyAccessExpression(node) && isGuess(node.expression))
      note(node.name.text, 'read from an unknown value', node)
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
  return { outward: reasons, used }
}

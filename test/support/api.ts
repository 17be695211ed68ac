import ts from 'typescript'

export const OPTIONS = { strict: true, module: ts.ModuleKind.NodeNext, target: ts.ScriptTarget.ES2022, types: [] }

/** The exports of one of a program's files, each with the members that this package declares on it. */
export function declaredApi(program, file) {
  const checker = program.getTypeChecker()
  const isHidden = (node) => ts.getCombinedModifierFlags(node) & ts.ModifierFlags.NonPublicAccessibilityModifier
  const isOurs = ({ name, declarations }) =>
    !/^(#|__#|prototype$)/.test(name) &&
    declarations?.some((node) => !isHidden(node) && !program.isSourceFileDefaultLibrary(node.getSourceFile()))
  const membersOf = (type) =>
    checker
      .getPropertiesOfType(type)
      .filter(isOurs)
      .map(({ name }) => name)
      .sort()
  return checker
    .getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)))
    .map((exported) => {
      const symbol = exported.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported
      const isTypeOnly =
        exported.declarations.some(ts.isTypeOnlyImportOrExportDeclaration) || !(symbol.flags & ts.SymbolFlags.Value)
      const statics =
        symbol.flags & ts.SymbolFlags.Class
          ? membersOf(checker.getTypeOfSymbol(symbol)).map((name) => `static ${name}`)
          : []
      const members = symbol.flags & ts.SymbolFlags.Type ? membersOf(checker.getDeclaredTypeOfSymbol(symbol)) : []
      const documented = symbol.getDocumentationComment(checker).length > 0
      return { name: exported.name, isTypeOnly, documented, members: [...statics, ...members] }
    })
    .sort((a, b) => (a.name < b.name ? -1 : 1))
}

/** The text of `api-*.txt`. */
export const listed = (api) =>
  api
    .flatMap(({ name, isTypeOnly, members }) => [
      `${isTypeOnly ? 'type ' : ''}${name}\n`,
      ...members.map((member) => `  ${member}\n`),
    ])
    .join('')

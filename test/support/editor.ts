import { mkdirSync, readFileSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import ts from 'typescript'
import { checkout, folderWith } from './consumer.js'

const OPTIONS = { strict: true, module: ts.ModuleKind.NodeNext, target: ts.ScriptTarget.ES2022, types: [] }

/** Shared, so that each declaration file is read once. */
const documents = ts.createDocumentRegistry()

/** TypeScript's language service on `marked`, beside the installed package. `places` are the offsets of its `§` marks. */
export function editorFor(marked, extension = 'ts', otherFiles = {}) {
  const source = marked.replaceAll('§', '')
  const files = { [`main.${extension}`]: source, ...otherFiles }
  const folder = folderWith(files)
  mkdirSync(join(folder, 'node_modules'))
  symlinkSync(join(checkout, 'node_modules/zod'), join(folder, 'node_modules/zod'), 'junction')
  const names = Object.keys(files).map((name) => join(folder, name))
  const [file] = names
  const host = {
    ...ts.sys,
    useCaseSensitiveFileNames: () => true,
    getCompilationSettings: () => OPTIONS,
    getScriptFileNames: () => names,
    getScriptVersion: () => '1',
    getScriptSnapshot: (name) => ts.ScriptSnapshot.fromString(readFileSync(name, 'utf8')),
    getCurrentDirectory: () => folder,
    getDefaultLibFileName: ts.getDefaultLibFilePath,
  }
  const service = ts.createLanguageService(host, documents)
  const startsOf = (found = []) => found.map(({ textSpan }) => textSpan.start)
  return {
    places: [...marked.matchAll(/§/g)].map(({ index }, before) => index - before),
    errors: () =>
      service.getSemanticDiagnostics(file).map(({ start, messageText }) => ({
        line: source.split('\n')[source.slice(0, start).split('\n').length - 1],
        text: ts.flattenDiagnosticMessageText(messageText, '\n'),
      })),
    completionsAt: (place) => service.getCompletionsAtPosition(file, place, {})?.entries.map(({ name }) => name) ?? [],
    hoverAt(place) {
      const { displayParts, documentation } = service.getQuickInfoAtPosition(file, place)
      return {
        text: ts.displayPartsToString(displayParts).replace(/\s+/g, ' '),
        comment: ts.displayPartsToString(documentation),
      }
    },
    definitionsAt: (place) => startsOf(service.getDefinitionAtPosition(file, place)),
    renamedWith: (place) => startsOf(service.findRenameLocations(file, place, false, false, {})),
  }
}

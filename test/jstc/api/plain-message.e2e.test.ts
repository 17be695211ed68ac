import { build } from 'esbuild'
import { expect, it } from 'vitest'
import { folderWith } from '../../support/consumer.js'

async function bundled(names) {
  const stdin = { contents: `export { ${names} } from '@x/lib/jstc'`, resolveDir: folderWith() }
  const { outputFiles } = await build({ stdin, bundle: true, format: 'esm', minify: true, write: false })
  return outputFiles[0].text
}

it('is dropped by a bundler, with all of its tables, unless it is used', async () => {
  const sentences = ['is required', 'is not allowed', 'a valid email address', 'Choose a file', 'Tick this box']
  const [without, withIt] = [await bundled('JSTypeChecker, parserOf'), await bundled('plainMessage')]
  expect(sentences.filter((sentence) => withIt.includes(sentence))).toEqual(sentences)
  expect(sentences.filter((sentence) => without.includes(sentence))).toEqual([])
})

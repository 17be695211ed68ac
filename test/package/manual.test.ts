import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, it } from 'vitest'
import { checkout } from '../support/consumer.js'
import { pages, sectionsOf, textOf } from '../support/manual.js'

/** The words that a text sets as code, outside its examples. */
const namesIn = (text) =>
  new Set((text.replace(/^```.*?^```$/gms, '').match(/`[^`]+`/g) ?? []).flatMap((code) => code.match(/\w+/g) ?? []))

it('leads from the README to every page', () => {
  expect(pages.slice(1).filter((page) => !textOf('README.md').includes(`](${page}`))).toEqual([])
})

it('names only files and folders that exist in the page on architecture', () => {
  const paths = textOf('docs/architecture.md').match(/(?<=`)[\w-]+\/[\w./-]*(?=`)/g)
  const bases = ['', 'src', 'src/jstc', 'src/cli', 'src/jstc/api', 'src/cli/run', 'src/cli/parse']
  const exists = (path) => path === 'dist/' || bases.some((base) => existsSync(join(checkout, base, path)))
  expect(paths.length).toBeGreaterThan(50)
  expect(paths.filter((path) => !exists(path))).toEqual([])
})

describe.each(['jstc', 'cli'])('the API list of %s', (subpath) => {
  const list = textOf(`test/package/api-${subpath}.txt`)

  it('is what the index of the exports lists', () => {
    const { body } = sectionsOf('docs/reference/exports.md').find(({ heading }) => heading === `\`@x/lib/${subpath}\``)
    const firstColumn = body.match(/^\| \[[^|]*/gm).join()
    const exported = list.match(/^\S.*/gm).map((line) => line.replace(/^type /, ''))
    expect([...namesIn(firstColumn)].sort()).toEqual(exported.sort())
  })

  it('has no member that the reference leaves unnamed', () => {
    const reference = pages.filter((page) => page.startsWith('docs/reference/'))
    const named = new Set(reference.flatMap((page) => [...namesIn(textOf(page))]))
    // A member that starts with `~` is for the compiler or for other libraries.
    const members = [...list.matchAll(/^ {2}(?:static )?(\w+)$/gm)].map(([, name]) => name)
    expect(members.length).toBeGreaterThan(10)
    expect(members.filter((name) => !named.has(name))).toEqual([])
  })
})

import { existsSync } from 'node:fs'
import { join, posix } from 'node:path'
import { expect, inject, it } from 'vitest'
import { runScript } from '../support/consumer.js'
import { pages, sectionsOf, textOf } from '../support/manual.js'

const anchorOf = (heading) =>
  heading
    .toLowerCase()
    .replace(/[^\w\- ]/g, '')
    .replaceAll(' ', '-')

it.each(pages)('%s links only to what an installed package has', (page) => {
  const prose = textOf(page)
    .replace(/^```.*?^```$/gms, '')
    .replace(/`[^`\n]*`/g, '')
  for (const [, path, anchor] of prose.matchAll(/\]\((?!https?:)([\w./-]*)(?:#([\w-]+))?\)/g)) {
    const target = path ? posix.join(page, '..', path) : page
    expect(existsSync(join(inject('consumer'), 'node_modules/@x/lib', target)), target).toBe(true)
    if (anchor)
      expect(
        sectionsOf(target).map(({ heading }) => anchorOf(heading)),
        target,
      ).toContain(anchor)
  }
})

it.each(['jstc', 'cli'])(
  'gives each function and class of %s a heading in the reference, with an example',
  (subpath) => {
    const { stdout } = runScript(`
    const exported = Object.entries(await import('@x/lib/${subpath}'))
    const isAlias = (name, value) => exported.some(([other]) => other === value.name && other !== name)
    console.log(JSON.stringify(exported.filter(([name, value]) => typeof value === 'function' && !isAlias(name, value)).map(([name]) => name)))`)
    const sections = pages.filter((page) => page.startsWith('docs/reference/')).flatMap(sectionsOf)
    const isShown = (name) =>
      sections.some(
        ({ heading, body }) =>
          new RegExp(`\`${name}\\b`).test(heading) &&
          new RegExp(`^\`\`\`[tj]s\\n[^]*?\\b${name}\\b[^]*?^\`\`\`$`, 'm').test(body),
      )
    const names = JSON.parse(stdout)
    expect(names.length).toBeGreaterThan(10)
    expect(names.filter((name) => !isShown(name))).toEqual([])
  },
)

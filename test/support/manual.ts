import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { checkout } from './consumer.js'

/** The README and each page of the manual, by their path in the package. */
export const pages = [
  'README.md',
  ...readdirSync(join(checkout, 'docs'), { recursive: true })
    .filter((page) => page.endsWith('.md'))
    .map((page) => `docs/${page.replaceAll('\\', '/')}`),
]

export const textOf = (page) => readFileSync(join(checkout, page), 'utf8')

/** The sections of a page. Each runs from its heading to the next one of any level. */
export function sectionsOf(page) {
  const sections = []
  let isInCode = false
  for (const line of textOf(page).split('\n')) {
    if (line.startsWith('```')) isInCode = !isInCode
    if (!isInCode && /^#+ /.test(line)) sections.push({ heading: line.replace(/^#+ /, ''), body: '' })
    else if (sections.length > 0) sections.at(-1).body += `${line}\n`
  }
  return sections
}

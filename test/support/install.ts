import { execSync } from 'node:child_process'
import { cpSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { installDraft } from './draft.js'

const sh = (line, cwd?) => execSync(line, { cwd, stdio: 'pipe' })

function copyInto(consumer, names) {
  for (const name of names) cpSync(name, join(consumer, 'node_modules/@x/lib', name), { recursive: true })
}

const UNBUILT = ['package.json', 'README.md', 'docs', 'examples', 'src']

/** The ways to get the package into a project, by the variable `BUILD`. All but the first are short cuts for one test file. */
const INSTALLS = {
  packed(consumer, provide) {
    sh(`npm pack --pack-destination "${consumer}"`)
    const tarball = join(
      consumer,
      readdirSync(consumer).find((name) => name.endsWith('.tgz')),
    )
    sh(`npm install --offline --no-audit "${tarball}"`, consumer)
    provide('tarball', tarball)
  },
  async draft(consumer) {
    await installDraft(consumer)
    copyInto(consumer, UNBUILT)
  },
  code(consumer) {
    sh('npm run build:code')
    copyInto(consumer, [...UNBUILT, 'dist'])
  },
  last: (consumer) => copyInto(consumer, [...UNBUILT, 'dist']),
}

/** Builds and packs the package, and installs the tarball outside the checkout, once for all tests. */
export default async function setup({ provide }) {
  const install = INSTALLS[process.env.BUILD ?? 'packed']
  if (!install) throw new Error(`BUILD must be one of ${Object.keys(INSTALLS).join(', ')}.`)
  const consumer = mkdtempSync(join(tmpdir(), 'x-lib-'))
  writeFileSync(join(consumer, 'package.json'), '{ "private": true, "type": "module" }')
  await install(consumer, provide)
  provide('consumer', consumer)
  return () => rmSync(consumer, { recursive: true, force: true })
}

import { isGranted } from './process.js'

/** The name under which a package's `bin` offers the script at `path` within it. Of several, `preferred` wins. */
function binNameOf(
  { name, bin }: { name?: string; bin?: unknown },
  path: string,
  preferred: string,
): string | undefined {
  const packageName = `${name}`.replace(/^@.*\//, '')
  const names = Object.entries(typeof bin === 'string' ? { [packageName]: bin } : Object(bin))
    .filter(([, target]) => `${target}`.replaceAll('\\', '/').replace(/^\.\//, '').toLowerCase() === path.toLowerCase())
    .map(([key]) => key)
  return [preferred, packageName].find((each) => names.includes(each)) ?? names[0]
}

/** The name that the nearest `package.json` gives a script, if it can be read without waiting or asking. */
function installedNameOf(steps: readonly string[], preferred: string): string | undefined {
  const fs = isGranted({ name: 'read' }) && globalThis.process?.getBuiltinModule?.('node:fs')
  try {
    for (let depth = steps.length - 1; fs && depth > 0; depth--) {
      const file = [...steps.slice(0, depth), 'package.json'].join('/')
      if (!fs.existsSync(file)) continue
      const manifest = JSON.parse(fs.readFileSync(file, 'utf8').trim())
      // One without either only sets the module format of a folder such as `dist`.
      if (manifest.name || manifest.bin) return binNameOf(manifest, steps.slice(depth).join('/'), preferred)
    }
  } catch {
    // The script's own name will do.
  }
  return undefined
}

/**
 * Finds what users call the program that was started as `script`. A link is named as they type it, but npm's shim on
 * Windows passes the script itself: `tool\dist\index.js` is `tool` if the package has `bin: { tool: 'dist/index.js' }`.
 */
function programNameOf(script = ''): string {
  const steps = script.split(/[\\/]/)
  const file = steps[steps.length - 1]
  const stem = file.replace(/(?<=.)\.[^.]*$/, '')
  const name = installedNameOf(steps, stem) ?? stem
  return name && name[0] !== '-' && name === name.trim() ? name : 'cli'
}

/** Names a root after the program that `script` starts. That reads a file, so it waits until the name is needed. */
export function nameAfterScript(root: { name: string }, script: string | undefined): void {
  let name: string | undefined
  Object.defineProperty(root, 'name', {
    get: () => (name ??= programNameOf(script)),
    set(value: string) {
      Object.defineProperty(this, 'name', { value, writable: true })
    },
  })
}

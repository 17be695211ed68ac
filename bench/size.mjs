import { gzipSync } from 'node:zlib'

/** The kB that a program with this source loads at its start, once it is bundled in chunks, minified and gzipped. */
export async function gzippedSize(contents, resolveDir = '.') {
  const { build } = await import('esbuild')
  const options = {
    bundle: true,
    minify: true,
    splitting: true,
    format: 'esm',
    platform: 'node',
    write: false,
    metafile: true,
    outdir: 'out',
  }
  const { outputFiles, metafile } = await build({ ...options, stdin: { contents, resolveDir } })
  // The entry and what it imports outright; not what is loaded on demand.
  const needed = new Set(['out/stdin.js'])
  for (const name of needed)
    for (const { path, kind, external } of metafile.outputs[name].imports)
      if (kind === 'import-statement' && !external) needed.add(path)
  return (
    gzipSync(
      Buffer.concat(
        outputFiles
          .filter(({ path }) => [...needed].some((name) => path.replaceAll('\\', '/').endsWith(name)))
          .map((file) => file.contents),
      ),
      { level: 9 },
    ).length / 1000
  )
}

#!/usr/bin/env node
// Starts dist/main.cjs from V8's cache of compiled code. The cache is written after the first run, so that it holds the
// functions that ran, and beside the bundle, where it is as trusted as the code. Without it the tool only starts later.
const fs = require('node:fs')
const { Script } = require('node:vm')

const folder = `${__dirname}/dist`
const filename = `${folder}/main.cjs`
const cacheFile = `${filename}.${process.version}-${process.arch}.cache`
const source = fs.readFileSync(filename)

// V8 checks neither that a cache is of this source nor that it is whole, and would crash on a damaged one. So the file
// holds the source and then the cache twice. Comparing those takes less time than loading a hash function.
function readCache() {
  try {
    const stored = fs.readFileSync(cacheFile)
    const middle = (source.length + stored.length) >> 1
    const cache = stored.subarray(source.length, middle)
    const isGood = source.equals(stored.subarray(0, source.length)) && cache.equals(stored.subarray(middle))
    return isGood && cache.length > 0 ? cache : undefined
  } catch {
    return undefined
  }
}

// Another run sees either the old file or the whole new one.
function writeCache(script) {
  const draft = `${cacheFile}.${process.pid}`
  try {
    fs.accessSync(folder, fs.constants.W_OK)
    const cache = script.createCachedData()
    fs.writeFileSync(draft, Buffer.concat([source, cache, cache]))
    fs.renameSync(draft, cacheFile)
  } catch {
    try {
      fs.unlinkSync(draft)
    } catch {}
  }
}

const cachedData = readCache()
const body = source.toString().replace(/^#!/, '//')
const script = new Script(`(function (exports, require, module, __filename, __dirname) {\n${body}\n})`, {
  filename,
  lineOffset: -1,
  cachedData,
})
if (!cachedData || script.cachedDataRejected) process.on('exit', () => writeCache(script))
script.runInThisContext().call(exports, exports, require, module, filename, folder)

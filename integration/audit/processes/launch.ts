// Runs the child's bundle from V8's code cache. Compiling it anew would be much of the cost of a kill.
import { existsSync, readFileSync, renameSync, writeFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { pathToFileURL } from 'node:url'
import { Script } from 'node:vm'

/** By then a process has run most of the code that it ever will. */
const WARM_AFTER = 700

const [filename = ''] = process.argv.splice(2, 1)
const role = (JSON.parse(process.argv[2] ?? '') as { role: string }).role
const cache = `${filename}.${role}.cache`
const cachedData = existsSync(cache) ? readFileSync(cache) : undefined
const source = `(function (require, bundleUrl) {${readFileSync(filename, 'utf8')}\n})`
const script = new Script(source, { filename, cachedData })
script.runInThisContext()(createRequire(filename), pathToFileURL(filename).href)

function saveCache(): void {
  // It gets its name only when it is whole, since this process may be killed at any time.
  const draft = `${cache}.${process.pid}`
  writeFileSync(draft, script.createCachedData())
  renameSync(draft, cache)
}

if (!cachedData) setTimeout(saveCache, WARM_AFTER).unref()

// Prints the closing line of a CI run from vitest's JSON reports.
import { readFileSync } from 'node:fs'

/** @type {{ status: string, assertionResults: { status: string }[] }[]} */
const files = process.argv
  .slice(2)
  .flatMap((path) => JSON.parse(readFileSync(path, 'utf8')).testResults)
const tests = files.flatMap((file) => file.assertionResults)

/** @param {{ status: string }} result */
const hasFailed = (result) => result.status === 'failed'
// A file that does not load, or whose hook throws, fails without any test of its own doing so.
const brokenFiles = files.filter(
  (file) => hasFailed(file) && !file.assertionResults.some(hasFailed),
)

const passed = tests.filter((test) => test.status === 'passed').length
const failed = tests.filter(hasFailed).length
const skipped = tests.length - passed - failed
if (skipped > 0) console.log(`${skipped} skipped`)
console.log(`${passed} passed, ${failed + brokenFiles.length} failed`)

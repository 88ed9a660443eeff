// Runs one contender once. The harness forks this; run it yourself to profile a contender.
import { withDirectory } from './harness/directory.js'
import { suites } from './suites/index.js'

const [suiteId, caseId, name = ''] = process.argv.slice(2)
const suite = suites.find(({ id }) => id === suiteId)
const contender = suite?.cases.find(({ id }) => id === caseId)?.contenders[name]
if (!suite || !contender) {
  console.error('Usage: node --expose-gc bench/dist/trial.js SUITE CASE CONTENDER')
  console.error('`node bench --list` shows the names.')
  process.exit(2)
}

// It exits outright, because some peers leave timers and sockets behind.
if (process.send) {
  process.send(await contender(), () => process.exit(0))
} else {
  const fixture = await suite.setup?.()
  try {
    await withDirectory(async (directory) => {
      Object.assign(process.env, fixture?.env, { BENCH_DIRECTORY: directory })
      console.log(await contender())
    })
  } finally {
    await fixture?.teardown()
  }
  process.exit(0)
}

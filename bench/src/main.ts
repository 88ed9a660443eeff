import { parseArgs } from 'node:util'
import { runSuite } from './harness/run.js'
import { type Selection, select } from './harness/selection.js'
import { suites } from './suites/index.js'

const usage = `Usage: npm run bench -- [options]

  --suite NAME      only this suite
  --case NAME       only this case
  --contender NAME  only this contender
  --rounds N        how many processes each contender gets (default: the case's own)
  --scale N         multiply the sizes, as by 0.01 to see that everything runs
  --save            write each case's figures into docs/benchmarks/SUITE.md, and the summary
  --list            show the names, and run nothing

A filter may be repeated, and * in a name stands for any text.`

async function main(): Promise<void> {
  const { values } = parseArgs({
    options: {
      suite: { type: 'string', multiple: true },
      case: { type: 'string', multiple: true },
      contender: { type: 'string', multiple: true },
      rounds: { type: 'string' },
      scale: { type: 'string' },
      save: { type: 'boolean', default: false },
      list: { type: 'boolean', default: false },
      help: { type: 'boolean', short: 'h', default: false },
    },
  })
  if (values.help) return console.log(usage)
  const rounds = values.rounds === undefined ? undefined : Number(values.rounds)
  if (rounds !== undefined && !(Number.isInteger(rounds) && rounds >= 1)) {
    throw new RangeError(`--rounds must be a positive integer, got "${values.rounds}"`)
  }
  if (values.scale !== undefined) {
    if (!(Number(values.scale) > 0)) {
      throw new RangeError(`--scale must be a positive number, got "${values.scale}"`)
    }
    process.env.BENCH_SCALE = values.scale
  }
  if (values.save && (values.contender || values.scale || process.env.BENCH_BASELINE)) {
    throw new TypeError(
      '--save needs whole cases: leave out --contender, --scale and BENCH_BASELINE',
    )
  }
  const selections = select(suites, values)
  if (values.list) return selections.forEach(list)

  // An interrupt ends the running contender, and so reaches the suite's teardown.
  const interrupt = new AbortController()
  for (const name of ['SIGINT', 'SIGTERM']) process.once(name, () => interrupt.abort())
  const options = { rounds, saveAmong: values.save ? suites : undefined, signal: interrupt.signal }
  const unfinished: string[] = []
  for (const selection of selections) {
    if (interrupt.signal.aborted) unfinished.push(...selection.cases.map((c) => c.benchCase.id))
    else unfinished.push(...(await runSuite(selection, options)))
  }
  if (unfinished.length > 0) {
    const filters = unfinished.map((id) => `--case ${id}`).join(' ')
    throw new Error(`Some cases did not finish. To run only those, add: ${filters}`)
  }
}

function list({ suite, cases }: Selection): void {
  console.log(suite.id)
  for (const { benchCase, contenders } of cases) {
    console.log(`  ${benchCase.id}: ${contenders.map((name) => `'${name}'`).join(' ')}`)
  }
}

try {
  await main()
} catch (error) {
  console.error(error instanceof Error ? error.message : error)
  process.exitCode = 1
}

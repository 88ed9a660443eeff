import { writeFileSync } from 'node:fs'
import { pageUrl, readPage, updatePage } from './page.js'
import { reportCase, reportConditions } from './report.js'
import { runRounds } from './rounds.js'
import type { Selection } from './selection.js'
import type { Fixture, Suite } from './suite.js'
import { updateSummary } from './summary.js'

const DEFAULT_ROUNDS = 3

export interface RunOptions {
  /** Takes the place of each case's own. */
  readonly rounds: number | undefined
  /** Given to save the figures: the suites that the summary is drawn from. */
  readonly saveAmong: readonly Suite[] | undefined
  readonly signal: AbortSignal
}

/** Runs the cases, and saves each as it ends. It goes on past one that fails, and gives their ids. */
export async function runSuite(selection: Selection, options: RunOptions): Promise<string[]> {
  const { suite, cases } = selection
  const { saveAmong, signal } = options
  const reports = new Map<string, string>()
  let fixture: Fixture | undefined
  try {
    fixture = await suite.setup?.()
    const conditions = reportConditions(suite, fixture)
    console.log(`# ${suite.id}\n\n${conditions}\n`)
    const keepOthers = cases.length < suite.cases.length
    const newPage = (): string =>
      updatePage(readPage(suite), suite, conditions, reports, keepOthers)
    // A page that cannot be saved should say so before the cases have run.
    if (saveAmong) newPage()

    for (const { benchCase, contenders } of cases) {
      if (signal.aborted) break
      const rounds = options.rounds ?? benchCase.rounds ?? suite.rounds ?? DEFAULT_ROUNDS
      const plan = { suiteId: suite.id, benchCase, contenders, rounds, env: fixture?.env, signal }
      const start = performance.now()
      try {
        const report = reportCase(benchCase, await runRounds(plan), rounds)
        const seconds = Math.round((performance.now() - start) / 1000)
        console.log(`${report}\n\n(${benchCase.id} took ${seconds} s)\n`)
        reports.set(benchCase.id, report)
        if (!saveAmong) continue
        writeFileSync(pageUrl(suite), newPage())
        writeFileSync(pageUrl(), updateSummary(readPage(), saveAmong, readPage))
      } catch (error) {
        reports.delete(benchCase.id)
        reportFailure(benchCase.id, error)
      }
    }
  } catch (error) {
    reportFailure(suite.id, error)
  } finally {
    await fixture?.teardown()
  }
  return cases.map(({ benchCase }) => benchCase.id).filter((id) => !reports.has(id))
}

function reportFailure(id: string, error: unknown): void {
  console.error(`${id} failed: ${error instanceof Error ? error.message : error}\n`)
}

import { formatNumber } from './format.js'
import type { Figures } from './rounds.js'
import type { Case, Target } from './suite.js'

/** How a target fared, in words for the table. */
export interface Verdict {
  readonly comparison: string
  readonly target: string
  readonly measured: string
  readonly met: boolean
}

/** Judges by medians. Gives nothing if a contender that the target needs was not run. */
export function judge(benchCase: Case, target: Target, figures: Figures): Verdict | undefined {
  const { id, metrics, contenders } = benchCase
  const metric = target.metric ? metrics.find(({ name }) => name === target.metric) : metrics[0]
  if (!metric) throw new Error(`A target of ${id} names no metric of that case: ${target.metric}`)
  const names = [target.of, ...('against' in target ? target.against : [])]
  const unknown = names.find((name) => !Object.hasOwn(contenders, name))
  if (unknown) throw new Error(`A target of ${id} names no contender of that case: ${unknown}`)
  if (!names.every((name) => figures.has(name))) return undefined

  const median = (name: string): number => figures.get(name)?.get(metric.name)?.median ?? Number.NaN
  const lower = metric.better === 'lower'
  const ours = median(target.of)
  const subject = metrics.length > 1 ? `${target.of} (${metric.name})` : target.of
  if ('bound' in target) {
    return {
      comparison: subject,
      target: `${lower ? 'at most' : 'at least'} ${formatNumber(target.bound)} ${metric.unit}`,
      measured: `${formatNumber(ours)} ${metric.unit}`,
      met: lower ? ours <= target.bound : ours >= target.bound,
    }
  }

  const advantageOver = (name: string): number =>
    lower ? median(name) / ours : ours / median(name)
  const best = target.against.reduce((a, b) => (advantageOver(b) < advantageOver(a) ? b : a))
  const advantage = advantageOver(best)
  const among = target.against.length > 1 ? ` (the best of ${target.against.length})` : ''
  const comparison = `${subject} against ${best}${among}`
  // Ratios are rounded against us, so that a miss never reads as the target itself.
  if ('timesBetter' in target) {
    return {
      comparison,
      target: `at least ${target.timesBetter}× as good`,
      measured: `${(Math.floor(advantage * 100) / 100).toFixed(2)}×`,
      met: advantage >= target.timesBetter,
    }
  }
  return {
    comparison,
    target: `at most ${target.withinTimes}× the cost`,
    measured: `${(Math.ceil(100 / advantage) / 100).toFixed(2)}×`,
    met: 1 / advantage <= target.withinTimes,
  }
}

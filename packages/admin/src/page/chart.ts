import type { Point } from '../shared/wire.js'
import { formatCount, formatDuration, formatRate } from '../shared/wording.js'
import { copyOfTemplate, part, setText } from './dom.js'

const SHORTEST_SPAN = 30_000
/** A rate is taken over at least this long, or batches would show as spikes. */
const SMOOTHING = 3000

/** A value of null breaks the line. */
type Series = readonly { age: number; value: number | null }[]

/** A small area chart of the last minutes, from zero to its peak. */
class Chart {
  readonly #figure: HTMLElement
  readonly #format: (value: number) => string

  constructor(figure: HTMLElement, caption: string, format: (value: number) => string) {
    figure.append(copyOfTemplate('chart'))
    setText(part(figure, 'caption'), caption)
    this.#figure = figure
    this.#format = format
  }

  set hidden(hidden: boolean) {
    this.#figure.hidden = hidden
  }

  draw(series: Series, current: number | null): void {
    const span = Math.max(SHORTEST_SPAN, series[0]?.age ?? 0)
    const peak = Math.max(0, ...series.map(({ value }) => value ?? 0))
    const runs: [number, number][][] = [[]]
    for (const { age, value } of series) {
      if (value === null) runs.push([])
      else runs.at(-1)?.push([100 - (100 * age) / span, 100 - (100 * value) / (peak || 1)])
    }
    const drawn = runs.filter((run) => run.length > 0)
    const line = drawn.map((run) => `M${run.join('L')}h0`)
    const area = drawn.map((run) => `M${run.join('L')}V100H${run[0]?.[0]}Z`)
    const figure = this.#figure
    part(figure, 'line').setAttribute('d', line.join(''))
    part(figure, 'area').setAttribute('d', area.join(''))
    setText(part(figure, 'value'), current === null ? '–' : this.#format(current))
    setText(part(figure, 'span'), `last ${formatDuration(span)}`)
    setText(part(figure, 'peak'), `peak ${this.#format(peak)}`)
  }
}

/** A queue's two charts. Each has its own scale, as items and items a second share none. */
export class Charts {
  readonly #backlog: Chart
  readonly #throughput: Chart

  constructor(card: HTMLElement) {
    this.#backlog = new Chart(part(card, 'backlog-chart'), 'Backlog', formatCount)
    this.#throughput = new Chart(part(card, 'throughput-chart'), 'Throughput', formatRate)
  }

  draw(history: readonly Point[], backlog: number | null, throughput: number | null): void {
    const backlogs = history.map(({ age, backlog }) => ({ age, value: backlog }))
    this.#backlog.draw(backlogs, backlog)
    this.#throughput.hidden = throughput === null
    this.#throughput.draw(rates(history), throughput)
  }
}

function rates(history: readonly Point[]): Series {
  return history.map(({ age, done }) => {
    const earlier = history.findLast((point) => point.age >= age + SMOOTHING) ?? history[0]
    if (!earlier || earlier.age === age) return { age, value: null }
    return { age, value: (1000 * (done - earlier.done)) / (earlier.age - age) }
  })
}

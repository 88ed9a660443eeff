import type { QueueView } from '../shared/wire.js'
import { formatCount, formatDuration, plural, shorten } from '../shared/wording.js'
import { act } from './api.js'
import { Charts } from './chart.js'
import { confirmLoss } from './confirm.js'
import { DeadDialog } from './dead-dialog.js'
import { elementFromTemplate, part, setText } from './dom.js'
import { STATUSES } from './statuses.js'

const ERROR_LENGTH = 240

/** Carries out an action, tells the operator what it gives or throws, and refreshes the page. */
export type Perform = (action: () => Promise<string>) => Promise<void>

/** One queue on the page. It is updated in place, so that focus and typing survive a refresh. */
export class Card {
  readonly element = elementFromTemplate('queue')
  readonly #charts = new Charts(this.element)
  readonly #maxInput = part<HTMLInputElement>(this.element, 'max')
  readonly #perform: Perform
  #queue: QueueView
  /** What the field held when we last filled it. Anything else is the operator's typing. */
  #filledMax = ''

  constructor(queue: QueueView, perform: Perform) {
    this.#queue = queue
    this.#perform = perform
    this.element.ariaLabel = queue.name
    this.#part('pause').onclick = () => this.#togglePause()
    this.#part('clear').onclick = () => this.#clear()
    this.#part('show-dead').onclick = () => new DeadDialog(this.#queue).open()
    this.#part('workers-form').onsubmit = (event) => {
      event.preventDefault()
      this.#setMaxWorkers(this.#maxInput.valueAsNumber)
    }
  }

  update(queue: QueueView): void {
    this.#queue = queue
    this.#showStory(queue)
    this.#showFigures(queue)
    this.#showControls(queue)
  }

  #part<E extends Element = HTMLElement>(name: string): E {
    return part<E>(this.element, name)
  }

  #showStory({ name, type, itemType, unique, status, reason, lastError }: QueueView): void {
    const { label, tone } = STATUSES[status]
    this.element.dataset.tone = tone
    setText(this.#part('name'), name)
    setText(this.#part('status'), label)
    const traits = [
      `${type} store`,
      itemType !== 'unknown' && `items: ${itemType}`,
      unique && 'unique',
    ]
    setText(this.#part('meta'), traits.filter(Boolean).join(' · '))
    setText(this.#part('reason'), reason)
    this.#part('last-error').hidden = !lastError || lastError.message === reason
    if (!lastError) return
    const error = shorten(`${lastError.name}: ${lastError.message}`, ERROR_LENGTH)
    setText(this.#part('error-age'), `Last error, ${formatDuration(lastError.age)} ago:`)
    setText(this.#part('error-text'), error)
  }

  #showFigures(queue: QueueView): void {
    for (const state of ['waiting', 'delayed', 'active', 'dead'] as const) {
      const count = queue[state]
      setText(this.#part(state), count === null ? '–' : formatCount(count))
      this.#part(state).classList.toggle('zero', !count)
    }
    const { hasHandler, workers, activeWorkers, maxWorkers, waiting, delayed } = queue
    const staff = `${workers} running · ${activeWorkers} busy · ${maxWorkers ?? 'no'} max`
    setText(this.#part('workers'), hasHandler ? staff : 'None: no handler')
    const backlog = waiting === null ? null : waiting + (delayed ?? 0)
    this.#charts.draw(queue.history ?? [], backlog, hasHandler ? queue.throughput : null)
  }

  #showControls({ readOnly, hasHandler, paused, maxWorkers, status }: QueueView): void {
    for (const name of ['pause', 'workers-form']) this.#part(name).hidden = readOnly || !hasHandler
    this.#part('clear').hidden = readOnly
    for (const name of ['clear', 'show-dead']) {
      this.#part<HTMLButtonElement>(name).disabled = status === 'down'
    }
    setText(this.#part('pause'), paused ? 'Resume' : 'Pause')
    this.#part('pause').classList.toggle('primary', paused)
    const max = String(maxWorkers ?? '')
    if (this.#maxInput.value !== this.#filledMax || max === this.#filledMax) return
    this.#maxInput.value = max
    this.#filledMax = max
  }

  #togglePause(): void {
    const queue = this.#queue
    this.#perform(async () => {
      await act(queue, queue.paused ? 'resume' : 'pause')
      return `${queue.paused ? 'Resumed' : 'Paused'} ${queue.name} in this process.`
    })
  }

  #setMaxWorkers(maxWorkers: number): void {
    const typed = this.#maxInput.value
    this.#perform(async () => {
      await act(this.#queue, 'max-workers', { maxWorkers })
      this.#filledMax = typed
      return `${this.#queue.name} may have ${plural(maxWorkers, 'worker')}, until this process ends.`
    })
  }

  async #clear(): Promise<void> {
    const queue = this.#queue
    const backlog = plural((queue.waiting ?? 0) + (queue.delayed ?? 0), 'item')
    const detail = `All that is waiting or delayed is deleted: ${backlog} now. Running and dead items stay.`
    if (!(await confirmLoss(`Clear ${queue.name}?`, detail, 'Clear'))) return
    await this.#perform(async () => {
      await act(queue, 'clear')
      return `Cleared ${queue.name}.`
    })
  }
}

import type { DeadItemView, DeadPage, QueueView } from '../shared/wire.js'
import { formatCount, plural, shorten } from '../shared/wording.js'
import { act, fetchDead } from './api.js'
import { confirmLoss } from './confirm.js'
import { elementFromTemplate, part, setText } from './dom.js'
import { report } from './report.js'

const PAGE_SIZE = 20
const PREVIEW_LENGTH = 300

/** One showing of a queue's dead list. It changes only when the operator acts, so rows stay put. */
export class DeadDialog {
  readonly #dialog = part<HTMLDialogElement>(document, 'dead-dialog')
  readonly #queue: QueueView
  #offset = 0
  #total = 0
  #closed = false

  constructor(queue: QueueView) {
    this.#queue = queue
  }

  open(): void {
    setText(this.#part('title'), `Dead items of ${this.#queue.name}`)
    setText(this.#part('range'), 'Loading…')
    setText(this.#part('message'), '')
    this.#part('items').replaceChildren()
    for (const name of ['previous', 'next', 'bulk']) this.#part(name).hidden = true
    this.#part('close').onclick = () => this.#dialog.close()
    this.#part('previous').onclick = () => this.#turnTo(this.#offset - PAGE_SIZE)
    this.#part('next').onclick = () => this.#turnTo(this.#offset + PAGE_SIZE)
    this.#part('retry-all').onclick = () => this.#retry()
    this.#part('delete-all').onclick = () => this.#delete()
    this.#dialog.onclose = () => {
      this.#closed = !this.#dialog.open
    }
    this.#dialog.showModal()
    this.#turnTo(0)
  }

  #part<E extends Element = HTMLElement>(name: string): E {
    return part<E>(this.#dialog, name)
  }

  #turnTo(offset: number): Promise<void> {
    return report(this.#part('message'), async () => {
      await this.#load(offset)
      return ''
    })
  }

  #retry(ids?: string[]): Promise<void> {
    return report(this.#part('message'), async () => {
      const { retried } = await act<{ retried: number }>(this.#queue, 'dead/retry', { ids })
      await this.#load(this.#offset)
      return `Put ${plural(retried, 'item')} back in the queue.`
    })
  }

  async #delete(ids?: string[]): Promise<void> {
    const question = ids
      ? 'Delete this dead item?'
      : `Delete all dead items of ${this.#queue.name}?`
    const detail = `${plural(ids?.length ?? this.#total, 'item')} will never be handled.`
    if (!(await confirmLoss(question, detail, 'Delete'))) return
    await report(this.#part('message'), async () => {
      const { deleted } = await act<{ deleted: number }>(this.#queue, 'dead/delete', { ids })
      await this.#load(this.#offset)
      return `Deleted ${plural(deleted, 'item')}.`
    })
  }

  async #load(offset: number): Promise<void> {
    const page = await fetchDead(this.#queue, offset, PAGE_SIZE)
    // By now the dialog may be showing another queue.
    if (this.#closed) return
    const lastOffset = Math.max(0, Math.ceil(page.total / PAGE_SIZE) - 1) * PAGE_SIZE
    if (offset > lastOffset) return this.#load(lastOffset)
    this.#offset = offset
    this.#total = page.total
    this.#show(page)
  }

  #show({ total, items }: DeadPage): void {
    const list = this.#part('items')
    const focused = document.activeElement
    const focusedRow = Array.from(list.children).findIndex((row) => row.contains(focused))
    const end = this.#offset + items.length
    const range = `${formatCount(this.#offset + 1)}–${formatCount(end)} of ${formatCount(total)}`
    setText(this.#part('range'), total > 0 ? `${range}, oldest first` : 'There are none.')
    for (const name of ['previous', 'next']) this.#part(name).hidden = total <= PAGE_SIZE
    this.#part<HTMLButtonElement>('previous').disabled = this.#offset === 0
    this.#part<HTMLButtonElement>('next').disabled = end >= total
    this.#part('bulk').hidden = total === 0 || this.#queue.readOnly
    list.replaceChildren(...items.map((item) => this.#row(item)))

    // The keyboard must not be left on a button that has gone.
    if (focused?.matches(':enabled') && focused.checkVisibility()) return
    const row = list.children[Math.min(focusedRow, items.length - 1)]
    const successor = row && !this.#queue.readOnly ? part(row, 'retry') : this.#part('close')
    successor.focus()
  }

  #row({ id, item, error, attempts, failedAt }: DeadItemView): HTMLElement {
    const row = elementFromTemplate('dead')
    const failure = `${error.name}: ${error.message}`
    const time = new Date(failedAt).toLocaleString(undefined, { timeZoneName: 'short' })
    const json = JSON.stringify(item)
    setText(part(row, 'error'), shorten(failure, PREVIEW_LENGTH))
    setText(part(row, 'meta'), `id ${id} · ${plural(attempts, 'attempt')} · ${time}`)
    setText(part(row, 'preview'), shorten(json, PREVIEW_LENGTH))
    const disclose = (details: string, content: string, text: () => string, needed: boolean) => {
      part(row, details).hidden = !needed
      part(row, details).ontoggle = () => setText(part(row, content), text())
    }
    const stack = error.stack?.includes(error.message)
      ? error.stack
      : `${failure}\n${error.stack ?? ''}`
    disclose('whole', 'item', () => JSON.stringify(item, null, 2), json.length > PREVIEW_LENGTH)
    disclose('trace', 'stack', () => stack, !!error.stack || failure.length > PREVIEW_LENGTH)
    part(row, 'buttons').hidden = this.#queue.readOnly
    part(row, 'retry').onclick = () => this.#retry([id])
    part(row, 'delete').onclick = () => this.#delete([id])
    return row
  }
}

import type { QueueView } from '../shared/wire.js'
import { plural, printable, shorten } from '../shared/wording.js'
import { Card, type Perform } from './card.js'
import { elementFromTemplate, part, setText } from './dom.js'
import { isTroubled, STATUSES, worstFirst } from './statuses.js'

const keyOf = ({ id, name }: QueueView) => `${id} ${name}`

/** All the queues, worst first, under a verdict that names those in trouble. */
export class Board {
  readonly #list = part(document, 'queues')
  readonly #cards = new Map<string, Card>()
  readonly #perform: Perform
  #shownTroubles = ''

  constructor(perform: Perform) {
    this.#perform = perform
  }

  update(queues: readonly QueueView[]): void {
    const sorted = queues.toSorted(worstFirst)
    const troubled = sorted.filter(isTroubled)
    this.#showCards(sorted)
    this.#showVerdict(sorted.length, troubled)
    this.#showTroubles(troubled)
    part(document, 'empty').hidden = sorted.length > 0
    part(document, 'read-only').hidden = !sorted.some(({ readOnly }) => readOnly)
  }

  #showCards(sorted: readonly QueueView[]): void {
    const keys = new Set(sorted.map(keyOf))
    for (const [key, card] of this.#cards) {
      if (keys.has(key)) continue
      card.element.remove()
      this.#cards.delete(key)
    }
    // A card that moved under the pointer would take a click that was meant for another.
    const isInUse =
      this.#list.matches(':hover, :focus-within') || !!document.querySelector('dialog[open]')
    sorted.forEach((queue, place) => {
      const card = this.#cards.get(keyOf(queue)) ?? new Card(queue, this.#perform)
      this.#cards.set(keyOf(queue), card)
      card.update(queue)
      if (!card.element.isConnected) this.#list.append(card.element)
      const occupant = this.#list.children[place]
      if (!isInUse && occupant !== card.element) occupant?.before(card.element)
    })
  }

  #showVerdict(total: number, troubled: readonly QueueView[]): void {
    const verdict = part(document, 'verdict')
    const [worst] = troubled
    const queues = plural(total, 'queue')
    if (worst) {
      const verb = troubled.length === 1 ? 'needs' : 'need'
      setText(verdict, `${troubled.length} of ${queues} ${verb} attention`)
    } else {
      setText(verdict, total > 0 ? `${queues}, no trouble seen` : 'No queues yet')
    }
    verdict.dataset.tone = worst ? STATUSES[worst.status].tone : total > 0 ? 'good' : 'calm'
    document.title = worst
      ? `(${troubled.length}) ${printable(worst.name)}: ${STATUSES[worst.status].label} · Queues`
      : 'Queues'
  }

  #showTroubles(troubled: readonly QueueView[]): void {
    const signature = JSON.stringify(troubled.map((queue) => [keyOf(queue), queue.status]))
    if (signature === this.#shownTroubles) return
    this.#shownTroubles = signature
    const links = troubled.map((queue) => {
      const link = elementFromTemplate('trouble')
      link.dataset.tone = STATUSES[queue.status].tone
      setText(part(link, 'name'), shorten(queue.name, 40))
      setText(part(link, 'label'), STATUSES[queue.status].label.toLowerCase())
      link.onclick = () => this.#cards.get(keyOf(queue))?.element.focus()
      return link
    })
    part(document, 'troubles').replaceChildren(...links)
  }
}

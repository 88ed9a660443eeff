import type { JSX } from 'preact'
import { useEffect, useState } from 'preact/hooks'
import type { DeadItemView, DeadPage, QueueView } from '../../shared/wire.js'
import { formatCount, plural } from '../../shared/wording.js'
import { act, pathOf } from '../api.js'
import { ActionButton } from '../parts/action.js'
import { Turn } from '../parts/layout.js'
import { Pending } from '../parts/pending.js'
import { ErrorReport, Value } from '../parts/value.js'
import { useRemembered, useRememberedScroll } from '../remembered.js'
import { useResource } from '../resource.js'
import { timeOf } from '../text.js'
import { EntryId, GroupLink, PAGE_SIZE } from './item-list.js'
import { useRereadIfOutdated } from './outdated.js'

/** What became of the rows that were acted on, by id. */
type Outcomes = ReadonlyMap<string, string>

/**
 * A queue's dead list. A row that is retried or deleted stays where it is and says so: the next one
 * must not slide under the finger, and on a phone nothing else is in view.
 */
export function DeadList({ queue }: { queue: QueueView }): JSX.Element {
  const { name, readOnly } = queue
  const [offset, setOffset] = useRemembered('offset', 0)
  const [version, setVersion] = useState(0)
  const [outcomes, setOutcomes] = useState<Outcomes>(new Map())
  const path = pathOf(name, 'dead', { offset, limit: PAGE_SIZE, mark: readOnly ? undefined : '' })
  const { data, error } = useResource<DeadPage>(path, { version })
  useRememberedScroll(data !== undefined)
  const turnTo = (first: number): void => {
    setOffset(Math.max(0, first))
    setVersion((old) => old + 1)
    setOutcomes(new Map())
  }
  useEffect(() => {
    if (data && offset > 0 && offset >= data.total) turnTo(data.total - PAGE_SIZE)
  })

  const { items = [], mark } = data ?? {}
  const total = (data?.total ?? 0) - outcomes.size
  const end = offset + items.length - outcomes.size
  const latest = queue.dead ?? total
  useRereadIfOutdated(data && items.length - outcomes.size, queue.dead, () => turnTo(offset))
  // The server finds the end of what is marked by its last item, so that must still be there.
  const isMarkGone = offset + items.length === data?.total && outcomes.has(items.at(-1)?.id ?? '')
  const isListed = data !== undefined && total > 0 && !isMarkGone
  const onAll = async <R,>(action: string): Promise<R> => {
    const answer = await act<R>(name, action, { mark })
    turnTo(0)
    return answer
  }
  return (
    <section class="panel" aria-label="Dead items">
      <div class="bar">
        <span>{data && rangeOf(offset, data)}</span>
        <Turn to={offset > 0 && (() => turnTo(0))}>Oldest</Turn>
        <Turn to={offset > 0 && (() => turnTo(offset - PAGE_SIZE))}>Previous</Turn>
        <Turn to={end < latest && (() => turnTo(end))}>Next</Turn>
        <Turn to={end < latest && (() => turnTo(latest - PAGE_SIZE))}>Newest</Turn>
        <Turn to={() => turnTo(offset)}>Refresh</Turn>
        {!readOnly && (
          <span class="bar push-right">
            <ActionButton
              isSpent={!isListed || !mark}
              doing={`Retrying ${plural(total, 'item')}`}
              run={async () =>
                `Put ${plural((await onAll<{ retried: number }>('dead/retry')).retried, 'item')} back in the queue.`
              }
            >
              Retry all
            </ActionButton>
            <ActionButton
              isSpent={!isListed || !mark}
              doing={`Deleting ${plural(total, 'item')}`}
              loss={{
                question: `Delete ${plural(total, 'dead item')} of ${name}?`,
                detail: 'They will never be handled. Any that died since this list was read stay.',
                verb: 'Delete',
              }}
              run={async () =>
                `Deleted ${plural((await onAll<{ deleted: number }>('dead/delete')).deleted, 'item')}.`
              }
            >
              Delete all…
            </ActionButton>
          </span>
        )}
      </div>
      {data && (latest > total || (isMarkGone && total > 0)) && (
        <p class="meta">
          The list has {plural(latest, 'item')} by now. Refresh to see them, or to act on them all.
        </p>
      )}
      {!data && <Pending error={error} />}
      <ol class="entries">
        {items.map((item) => (
          <DeadEntry
            key={item.id}
            queue={queue}
            dead={item}
            outcome={outcomes.get(item.id)}
            setOutcome={(outcome) => setOutcomes((old) => new Map(old).set(item.id, outcome))}
          />
        ))}
      </ol>
    </section>
  )
}

function rangeOf(offset: number, { total, items }: DeadPage): string {
  if (items.length === 0) return 'There are none.'
  return `${formatCount(offset + 1)}–${formatCount(offset + items.length)} of ${formatCount(total)}`
}

interface EntryProps {
  queue: QueueView
  dead: DeadItemView
  outcome: string | undefined
  setOutcome(outcome: string): void
}

function DeadEntry({ queue, dead, outcome, setOutcome }: EntryProps): JSX.Element {
  const { id, group, error, attempts, failedAt } = dead
  const settle = async (action: string, success: string): Promise<string> => {
    const counts = await act<Record<string, number>>(queue.name, action, { ids: [id] })
    const told = counts.retried || counts.deleted ? success : 'It had left the dead list already.'
    setOutcome(told)
    return told
  }
  const loss = {
    question: 'Delete this dead item?',
    detail: 'It will never be handled.',
    verb: 'Delete',
  }
  return (
    <li>
      <ErrorReport error={error} />
      <p class="meta">
        <EntryId queue={queue} id={id} />
        <GroupLink queue={queue} group={group} /> · {plural(attempts, 'attempt')} ·{' '}
        {timeOf(failedAt)}
      </p>
      <Value of={dead} field="item" />
      {!queue.readOnly && (
        <div class="bar">
          <ActionButton
            isSpent={!!outcome}
            doing="Retrying the item"
            run={() => settle('dead/retry', 'Put back in the queue.')}
          >
            Retry
          </ActionButton>
          <ActionButton
            isSpent={!!outcome}
            doing="Deleting the item"
            loss={loss}
            run={() => settle('dead/delete', 'Deleted.')}
          >
            Delete…
          </ActionButton>
          <b class="row-outcome">{outcome}</b>
        </div>
      )}
    </li>
  )
}

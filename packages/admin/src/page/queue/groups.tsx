import type { JSX } from 'preact'
import { HOLDS } from '../../shared/limits.js'
import type { GroupRow, GroupsView } from '../../shared/wire.js'
import { formatCount, plural } from '../../shared/wording.js'
import { pathOf } from '../api.js'
import { Section, Table } from '../parts/layout.js'
import { Lookup } from '../parts/lookup.js'
import { Pending } from '../parts/pending.js'
import { linkTo } from '../place.js'
import { useRememberedScroll } from '../remembered.js'
import { SLOWLY, useResource } from '../resource.js'
import { nameOf } from '../text.js'

/** A queue's failing, held and largest groups, and the way to any other. */
export function Groups({ name, jobs }: { name: string; jobs: boolean }): JSX.Element {
  const { data, error } = useResource<GroupsView>(pathOf(name, 'fleet/groups'), SLOWLY)
  useRememberedScroll(data !== undefined)
  if (!data) return <Pending error={error} />
  const { total, complete, largest, failing, failingTotal, held, heldTotal } = data
  const table = (groups: GroupRow[], all: number, tab?: string): JSX.Element => (
    <>
      <Table rows={groups.map((row) => [row.group, cellsOf(name, jobs, row, tab)])} />
      {all > groups.length && (
        <p class="meta">
          The top {groups.length} of {complete ? '' : 'at least '}
          {plural(all, 'group')}.
        </p>
      )}
    </>
  )
  return (
    <>
      <Lookup label="Group" placeTo={(group) => ({ queue: name, group })} />
      {error && <Pending error={error} />}
      {failing.length > 0 && (
        <Section title="Groups with dead items">{table(failing, failingTotal, 'dead')}</Section>
      )}
      {held.length > 0 && <Section title="Held groups">{table(held, heldTotal)}</Section>}
      <Section title="Largest groups">
        {total > 0 ? table(largest, total) : <p class="empty">No group has items or a setting.</p>}
      </Section>
    </>
  )
}

function cellsOf(
  queue: string,
  jobs: boolean,
  { group, waiting, delayed, blocked, active, dead, paused, heldBy }: GroupRow,
  tab: string | undefined,
): Record<string, JSX.Element | string> {
  return {
    Group: <a href={linkTo({ queue, group, tab })}>{nameOf(group)}</a>,
    Waiting: formatCount(waiting),
    Delayed: formatCount(delayed),
    ...(jobs && { Blocked: formatCount(blocked) }),
    Active: formatCount(active),
    Dead: dead > 0 ? <b class="danger">{formatCount(dead)}</b> : '0',
    'Held by': paused ? HOLDS.pause : heldBy ? HOLDS[heldBy] : '–',
  }
}

// What the timeline and the top of a job's page both say of a step.
import type { JSX } from 'preact'
import type { StepView } from '../../shared/wire.js'
import { formatCount } from '../../shared/wording.js'
import { linkTo } from '../place.js'
import { deadlineOf, nameOf } from '../text.js'

/** More children than this are folded away. */
const FEW = 5

/** What an open step is doing, as it reads on from its name. */
export function waitOf({ kind, until }: StepView): string {
  const deadline = until && deadlineOf(until)
  if (kind === 'sleep') return deadline ? `sleeps until ${deadline}` : 'sleeps'
  if (kind === 'receive') {
    return `waits for a message${deadline ? ` until ${deadline}` : ', with no timeout'}`
  }
  if (kind === 'step') return deadline ? `is tried again at ${deadline}` : 'is running'
  return kind === 'run' ? 'waits for its child' : 'waits for its children'
}

/** The topic of a `receive`, whose name is `TOPIC#1`, `TOPIC#2` and so on. */
export function topicOf({ name }: StepView): string {
  return name.replace(/#\d+$/, '')
}

/** Links to the jobs that a step added. */
export function Children({ step: { children } }: { step: StepView }): JSX.Element | null {
  if (!children || children.count === 0) return null
  const { queue, count, ids } = children
  const title = (
    <>
      {count === 1 ? 'Child' : `${formatCount(count)} children`} in {nameOf(queue)}
    </>
  )
  const links = ids.map((id, index) => (
    <a key={id} href={linkTo({ queue, job: id })} title={id}>
      {count === 1 ? nameOf(id) : `child ${index + 1}`}
    </a>
  ))
  if (count <= FEW) {
    return (
      <p class="children">
        <span class="meta">{title}:</span> {links}
      </p>
    )
  }
  return (
    <details>
      <summary>{title}</summary>
      <p class="children">
        {links}
        {count > ids.length && <a href={linkTo({ queue })}>the rest are in their queue</a>}
      </p>
    </details>
  )
}

import type { JSX } from 'preact'
import { act } from '../api.js'
import { type Action, ActionButton } from '../parts/action.js'
import type { Loss } from '../parts/question.js'

interface PauseProps {
  queue: string
  paused: boolean
  /** When the pause ends by itself. */
  until?: string | undefined
  group?: string
  /** For the process that serves the page, and not the fleet. */
  isLocal?: boolean
  /** Is asked before a pause. */
  doubt?: Loss | undefined
}

/** Pauses what runs, and resumes what is paused. A pause that would end by itself can be made to last. */
export function PauseButton({
  queue,
  paused,
  until,
  group,
  isLocal,
  doubt,
}: PauseProps): JSX.Element {
  const subject = group === undefined ? queue : `the group ${group}`
  const switchTo = (to: 'pause' | 'resume'): Action => {
    const [doing, done] = to === 'pause' ? ['Pausing', 'Paused'] : ['Resuming', 'Resumed']
    return {
      doing: `${doing} ${subject}`,
      loss: to === 'pause' ? doubt : undefined,
      async run() {
        await act(queue, isLocal ? to : `fleet/${to}`, { group })
        return `${done} ${subject} ${isLocal ? 'in this process' : 'for every process'}.`
      },
    }
  }
  const verb = paused ? 'Resume' : 'Pause'
  return (
    <>
      {until && (
        <ActionButton class="" {...switchTo('pause')}>
          Pause until resumed
        </ActionButton>
      )}
      <ActionButton class={paused ? 'primary' : ''} {...switchTo(paused ? 'resume' : 'pause')}>
        {isLocal ? `${verb} this process` : verb}
      </ActionButton>
    </>
  )
}

import type { JSX } from 'preact'
import { useRef } from 'preact/hooks'
import type { JobView } from '../../shared/wire.js'
import { printable } from '../../shared/wording.js'
import { act } from '../api.js'
import { ActionButton } from '../parts/action.js'
import { FormButton } from '../parts/form-button.js'
import { nameOf } from '../text.js'
import { hasEnded, isParked } from './standing.js'
import { topicOf } from './steps.js'

interface JobProps {
  queue: string
  job: JobView
}

const HAS_STARTED = 'It has started or ended meanwhile, so nothing was changed.'

/** What can be done to a job. A button that does not apply keeps its place, so none moves under a finger. */
export function JobActions(props: JobProps): JSX.Element {
  const { job } = props
  const id = nameOf(job.id)
  return (
    <span class="bar push-right">
      <ActionButton
        class=""
        isSpent={job.state !== 'delayed' || isParked(job)}
        doing="Making the job due"
        loss={{
          question: `Run the job ${id} now?`,
          detail: 'It starts as soon as a worker and the limits allow, ahead of its time.',
          verb: 'Run it now',
        }}
        run={() => change(props, 'update', { delay: 0 }, 'The job is due now.', HAS_STARTED)}
      >
        Run now…
      </ActionButton>
      <ChangeButton {...props} />
      <SendButton {...props} />
      <ActionButton
        isSpent={job.state !== 'dead'}
        doing="Retrying the job"
        run={() =>
          change(
            props,
            'retry',
            {},
            'Put the job back in the queue.',
            'It is no longer dead, or a later job has had its key.',
          )
        }
      >
        Retry
      </ActionButton>
      <RestartButton {...props} />
      <ActionButton
        isSpent={hasEnded(job) || job.cancelling === true}
        doing="Cancelling the job"
        loss={{
          question: `Cancel the job ${id}?`,
          detail:
            'It will have no result. Its children are cancelled, and the jobs that wait for it are told.',
          verb: 'Cancel the job',
        }}
        run={() =>
          change(
            props,
            'cancel',
            {},
            'Cancelled the job. If it runs, it ends once its handler does.',
            'It had ended already.',
          )
        }
      >
        Cancel…
      </ActionButton>
      <ActionButton
        isSpent={!hasEnded(job)}
        doing="Removing the job"
        loss={{
          question: `Remove the job ${id}?`,
          detail: 'Its input, result, steps and log are deleted, and its id can be used again.',
          verb: 'Remove',
        }}
        run={() => change(props, 'remove', {}, 'Removed the job.', 'It cannot be removed now.')}
      >
        Remove…
      </ActionButton>
    </span>
  )
}

/** Runs a job that has ended again: all of it, or from one of its steps. */
export function RestartButton({ from, ...props }: JobProps & { from?: string }): JSX.Element {
  const { job } = props
  const loss = {
    question: `Restart the job ${nameOf(job.id)} from ${from === undefined ? 'its beginning' : `the step ${nameOf(from)}`}?`,
    detail: `${from === undefined ? 'Its result and all its steps are' : 'That step and all that began after it are'} forgotten. They run again, and repeat what they did, such as a payment or an email.`,
    verb: 'Restart',
  }
  const refusal = 'It is running again already, or a later job has had its key.'
  return (
    <ActionButton
      class={from === undefined ? 'danger' : 'quiet'}
      isSpent={!hasEnded(job)}
      doing="Restarting the job"
      loss={loss}
      run={() => change(props, 'restart', { from }, 'Restarted the job.', refusal)}
    >
      {from === undefined ? 'Restart…' : 'Restart from here…'}
    </ActionButton>
  )
}

function ChangeButton(props: JobProps): JSX.Element {
  const { job } = props
  const run = async (field: (name: string) => HTMLInputElement): Promise<string> => {
    // What was left alone is not sent: a new time would put a waiting job at the back.
    const [at, priority] = [field('at'), field('priority')].map(({ value, defaultValue }) =>
      value === defaultValue ? undefined : value,
    )
    if (!at && !priority) return 'Nothing was changed.'
    const fields = {
      at: at ? new Date(at).toISOString() : undefined,
      priority: priority ? Number(priority) : undefined,
    }
    return change(props, 'update', fields, 'Changed the job.', HAS_STARTED)
  }
  return (
    <FormButton
      label="Change…"
      isSpent={(job.state !== 'waiting' && job.state !== 'delayed') || isParked(job)}
      title="Change the time or the priority"
      verb="Change"
      doing="Changing the job"
      run={run}
    >
      <label>
        New time, in {Intl.DateTimeFormat().resolvedOptions().timeZone}, or empty to keep it
        <input name="at" type="datetime-local" />
      </label>
      <label>
        Priority: higher runs first
        <input
          name="priority"
          type="number"
          min="-1000"
          max="1000"
          defaultValue={String(job.priority)}
        />
      </label>
    </FormButton>
  )
}

function SendButton({ queue, job }: JobProps): JSX.Element {
  const awaited = job.parkedOn?.find(({ kind }) => kind === 'receive')
  // A message that is sent again after an unknown outcome keeps its id, and so arrives once.
  const unconfirmed = useRef<{ content: string; id: string }>()
  const run = async (field: (name: string) => HTMLInputElement): Promise<string> => {
    const topic = field('topic').value
    const data = field('data').value.trim()
    if (data !== '') checkJson(data)
    const content = `"topic":${JSON.stringify(topic)}${data && `,"data":${data}`}`
    const isRepeat = unconfirmed.current?.content === content
    const id =
      (isRepeat && unconfirmed.current?.id) || crypto.getRandomValues(new Uint32Array(4)).join('-')
    unconfirmed.current = { content, id }
    // The data travels as it was typed, so the server can refuse a number that JSON would round.
    const body = `{"id":${JSON.stringify(job.id)},"messageId":"${id}",${content}}`
    const { sent } = await act<{ sent: boolean }>(queue, 'job/send', body)
    unconfirmed.current = undefined
    if (sent) return `Sent a message on ${topic}.`
    if (isRepeat) return 'The job had this message already, or has ended.'
    throw new Error('The job is done or cancelled, and takes no messages.')
  }
  return (
    <FormButton
      label="Send…"
      isSpent={job.state === 'done' || job.state === 'cancelled'}
      title="Send the job a message"
      verb="Send"
      doing="Sending the message"
      run={run}
    >
      <p>The job may act on it at once. This cannot be undone.</p>
      <label>
        Topic
        <input
          name="topic"
          autocomplete="off"
          required
          defaultValue={awaited && topicOf(awaited)}
        />
      </label>
      <label>
        Data, as JSON, if it needs any
        <textarea name="data" rows={4} spellcheck={false} />
      </label>
    </FormButton>
  )
}

function checkJson(text: string): void {
  try {
    JSON.parse(text)
  } catch (cause) {
    const { message } = cause as Error
    throw new Error(`The data is not JSON. Put text in double quotes. ${printable(message)}`, {
      cause,
    })
  }
}

/** Each action on a job answers with one flag, which is false if the job's state forbade it. */
async function change(
  { queue, job }: JobProps,
  action: string,
  fields: object,
  success: string,
  refusal: string,
): Promise<string> {
  const answer = await act<Record<string, boolean>>(queue, `job/${action}`, {
    id: job.id,
    ...fields,
  })
  if (Object.values(answer).includes(true)) return success
  throw new Error(refusal)
}

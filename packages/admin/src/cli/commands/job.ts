import { HOLDS } from '../../shared/limits.js'
import { formatValue, type Typed } from '../../shared/values.js'
import type { AttemptView, HistoryView, JobView, LogView, StepView } from '../../shared/wire.js'
import { formatCount, formatError, shorten } from '../../shared/wording.js'
import { type CommonFlags, withQueue } from '../connect.js'
import { quote } from '../failure.js'
import { say, sayFacts, sayJson, sayTable } from '../terminal.js'

const VALUE_LENGTH = 500
const CELL_LENGTH = 100
/** Of each list. `--json` has them all. */
const SHOWN = 50

/** Shows one job, with its attempts, its steps and its log. */
export function job(name: string, id: string, flags: CommonFlags): Promise<void> {
  return withQueue(name, flags, async (client, queue) => {
    const found = await client.read<JobView>(queue, 'job', { id })
    const [history, steps] = await Promise.all([
      client.read<HistoryView>(queue, 'job/history', { id }),
      client.readAll<StepView>(queue, 'job/steps', { id }),
    ])
    if (flags.json) return sayJson({ ...found, history, steps })
    describe(found)
    sayLatest('Attempts', history.attempts, attemptRow)
    sayLatest('Steps', steps, stepRow)
    sayLatest('Log', history.logs, logRow)
  })
}

function describe(found: JobView): void {
  const { error, heldBy, waitingFor, parkedOn, parent, meta } = found
  const awaited = waitingFor?.jobs.map(nameOf).join(', ')
  const waits = parkedOn?.map(
    ({ name, kind, until }) => `${kind} ${quote(name)}${until ? ` until ${until}` : ''}`,
  )
  sayFacts({
    State: found.cancelling ? `${found.state}, and being cancelled` : found.state,
    'Held by': heldBy && HOLDS[heldBy],
    'Waits for': waitingFor?.count
      ? shorten(`${formatCount(waitingFor.count)}: ${awaited}`, VALUE_LENGTH)
      : undefined,
    'Parked on': waits && shorten(waits.join(', '), VALUE_LENGTH),
    Parent: parent && nameOf(parent),
    Group: found.group,
    Key: found.key,
    Priority: String(found.priority),
    Attempts: formatCount(found.attempts),
    Added: found.addedAt,
    Ready: found.readyAt,
    Started: found.startedAt,
    Ended: found.endedAt,
    Meta: meta && shorten(JSON.stringify(meta), VALUE_LENGTH),
    Input: preview(found, 'input', VALUE_LENGTH),
    Progress: preview(found, 'progress', VALUE_LENGTH),
    Result: preview(found, 'result', VALUE_LENGTH),
    Error: error && formatError(error),
  })
}

function sayLatest<Entry>(
  title: string,
  entries: readonly Entry[],
  rowOf: (entry: Entry) => Record<string, string>,
): void {
  if (entries.length === 0) return
  const part = `, the last ${SHOWN} of ${formatCount(entries.length)} (--json has all)`
  say('')
  say(`${title}${entries.length > SHOWN ? part : ''}:`)
  sayTable(entries.slice(-SHOWN).map(rowOf), ['TRIES', 'ATTEMPT'])
}

function attemptRow(attempt: AttemptView): Record<string, string> {
  const { endedAt, outcome, step, host, pid, error } = attempt
  return {
    ENDED: endedAt,
    OUTCOME: step === undefined ? outcome : `${outcome} in ${quote(shorten(step, CELL_LENGTH))}`,
    PROCESS: pid === undefined ? '-' : `${pid} on ${host}`,
    ERROR: error ? shorten(formatError(error), VALUE_LENGTH) : '',
  }
}

function stepRow(step: StepView): Record<string, string> {
  const { name, kind, state, startedAt, attempts, error, until } = step
  const outcome = [
    state === 'open' && until && `until ${until}`,
    state !== 'done' && error && shorten(formatError(error), CELL_LENGTH),
    preview(step, 'value', CELL_LENGTH),
  ]
  return {
    STARTED: startedAt,
    NAME: shorten(name, CELL_LENGTH),
    KIND: kind,
    STATE: state,
    TRIES: kind === 'step' ? formatCount(attempts) : '-',
    OUTCOME: outcome.filter(Boolean).join(', '),
  }
}

function logRow(line: LogView): Record<string, string> {
  const text = [shorten(line.message, VALUE_LENGTH), preview(line, 'data', CELL_LENGTH)]
  return { AT: line.at, ATTEMPT: formatCount(line.attempt), MESSAGE: text.join(' ') }
}

function nameOf({ queue, id }: { queue: string; id: string }): string {
  return `${quote(id)} of ${quote(queue)}`
}

function preview<Holder extends Typed>(
  holder: Holder,
  field: keyof Holder & string,
  length: number,
): string | undefined {
  return holder[field] === undefined ? undefined : shorten(formatValue(holder, field), length)
}

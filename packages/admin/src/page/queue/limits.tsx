import type { JSX } from 'preact'
import { useId, useRef, useState } from 'preact/hooks'
import {
  costRateWarning,
  formatLimit,
  GROUP_LIMITS,
  LIMIT_LABELS,
  type LimitName,
  parseLimit,
  QUEUE_LIMITS,
} from '../../shared/limits.js'
import type { ControlView, FleetView, LimitsView, QueueView } from '../../shared/wire.js'
import { plural } from '../../shared/wording.js'
import { act } from '../api.js'
import { useAction } from '../parts/action.js'
import { Section } from '../parts/layout.js'
import { confirmLoss } from '../parts/question.js'
import { shown } from '../text.js'

interface LimitsProps {
  queue: QueueView
  controls: ControlView
  group?: string
}

/** The stored limits of a queue, or of one of its groups. */
export function Limits({
  queue,
  controls: { limits, overrides },
  group,
}: LimitsProps): JSX.Element {
  const { fleet, readOnly } = queue
  const store = (name: LimitName, value: unknown): Promise<unknown> =>
    act(queue.name, 'fleet/limits', { group, limits: { [name]: value } })
  const warnOfCostRate = (value: unknown): string | undefined =>
    costRateWarning(value as LimitsView['costRate'], limits.costRate)
  const unset: Partial<Record<LimitName, string>> = {
    share: '1',
    maxWorkersEach: ownLimitOf(fleet),
  }
  return (
    <Section title="Limits">
      {(group === undefined ? QUEUE_LIMITS : GROUP_LIMITS).map((name) => (
        <LimitField
          key={name}
          name={name}
          label={LIMIT_LABELS[name]}
          value={limits[name] ? formatLimit(limits[name]) : (unset[name] ?? 'unlimited')}
          note={
            bindingNote(name, limits[name], fleet, group) ??
            (overrides[name] && 'Set by an operator.')
          }
          warn={name === 'costRate' ? warnOfCostRate : undefined}
          set={readOnly ? undefined : (value) => store(name, value)}
          reset={readOnly || !overrides[name] ? undefined : () => store(name, null)}
        />
      ))}
      {!readOnly && (
        <p class="meta">
          What you set holds for every process, over restarts, until you reset it. A rate reads
          100/s, 100/min or 5/10m.
        </p>
      )}
    </Section>
  )
}

/** The only limit of a queue whose store keeps none. */
export function ProcessLimit({ queue }: { queue: QueueView }): JSX.Element {
  const set = (maxWorkers: unknown): Promise<unknown> =>
    act(queue.name, 'max-workers', { maxWorkers })
  return (
    <Section title="Limits">
      <LimitField
        name="maxWorkers"
        label="Workers in this process"
        value={String(queue.maxWorkers ?? 'unlimited')}
        note={`${queue.activeWorkers} busy. A change lasts until this process ends.`}
        set={queue.readOnly ? undefined : set}
      />
    </Section>
  )
}

/** The processes' own `maxWorkers`, if they agree on it. */
function ownLimitOf(fleet: FleetView | null): string {
  const [first, ...others] = new Set(
    fleet?.processes.map(({ maxWorkers }) => maxWorkers ?? 'unlimited'),
  )
  return first === undefined || others.length > 0 ? '' : String(first)
}

/** Names the lower limit that keeps a number of workers from being reached. */
function bindingNote(
  name: LimitName,
  set: unknown,
  fleet: FleetView | null,
  group: string | undefined,
): string | undefined {
  if (!fleet || (name !== 'maxWorkers' && name !== 'maxWorkersEach')) return undefined
  const { processes, limits } = fleet
  const each = processes.map(({ maxWorkers }) => maxWorkers ?? Infinity)
  const shared = processes.map(({ sharedWorkers }) => sharedWorkers ?? Infinity)
  const inAll = typeof limits.maxWorkers === 'number' ? limits.maxWorkers : Infinity
  const capacity = each.reduce((sum, own, index) => sum + Math.min(own, shared[index] ?? own), 0)
  if (name === 'maxWorkersEach') {
    const wanted = typeof set === 'number' ? set : set ? Infinity : Math.max(0, ...each)
    const lowest = Math.min(...shared)
    if (inAll < Math.min(wanted, lowest))
      return `The limit of ${plural(inAll, 'worker')} in all binds first.`
    return lowest < wanted
      ? `A manager's limit of ${plural(lowest, 'worker')} binds first.`
      : undefined
  }
  if (typeof set !== 'number') return undefined
  if (group !== undefined && inAll < set)
    return `The queue's limit of ${plural(inAll, 'worker')} binds first.`
  return processes.length > 0 && capacity < set
    ? `The processes have only ${plural(capacity, 'worker')}.`
    : undefined
}

interface FieldProps {
  name: LimitName
  label: string
  /** What is in force, or empty if each process has its own. */
  value: string
  note: string | 0 | undefined
  /** Gives what must be asked before this value is set. */
  warn?: (value: unknown) => string | undefined
  set?: (value: unknown) => Promise<unknown>
  reset?: () => Promise<unknown>
}

/** It shows the true value, except while the operator types another, or has one to mend. */
function LimitField({ name, label, value, note, warn, set, reset }: FieldProps): JSX.Element {
  const id = useId()
  const [draft, setDraft] = useState<string>()
  const [fault, setFault] = useState<string>()
  const [perform, isBusy] = useAction()
  // The question takes the focus, which must not count as leaving the form.
  const isSubmitted = useRef(false)
  const edit = (text: string | undefined): void => {
    isSubmitted.current = false
    setDraft(text)
    setFault(undefined)
  }
  const change = async (
    doing: string,
    told: string,
    store: () => Promise<unknown>,
  ): Promise<void> => {
    let isStored = false
    const run = async (): Promise<string> => {
      await store()
      isStored = true
      return told
    }
    await perform({ doing, run, onFailure: setFault })
    if (isStored) edit(undefined)
  }
  const submit = async (event: Event): Promise<void> => {
    event.preventDefault()
    if (draft === undefined || !set) return
    isSubmitted.current = true
    let limit: ReturnType<typeof parseLimit>
    try {
      limit = parseLimit(name, draft)
    } catch (error) {
      return setFault((error as Error).message)
    }
    const text = formatLimit(limit)
    const detail = warn?.(limit)
    const question = { question: `Set “${label}” to ${text}?`, verb: 'Set it', canBeUndone: true }
    if (detail && !(await confirmLoss({ ...question, detail }))) return setFault('It was not set.')
    await change(`Setting “${label}”`, `“${label}” is ${text}.`, () => set(limit))
  }
  const leave = ({
    currentTarget,
    relatedTarget,
  }: JSX.TargetedFocusEvent<HTMLFormElement>): void => {
    if (isSubmitted.current || currentTarget.contains(relatedTarget as Node | null)) return
    edit(undefined)
  }
  return (
    <form class="limit" aria-label={label} onSubmit={submit} onFocusOut={leave}>
      <label for={id}>{label}</label>
      <input
        id={id}
        value={draft ?? value}
        placeholder="its own"
        autocomplete="off"
        readOnly={!set}
        aria-invalid={fault !== undefined}
        onInput={({ currentTarget }) => edit(currentTarget.value)}
        onKeyDown={({ key }) => key === 'Escape' && edit(undefined)}
      />
      {/* Safari gives a button no focus, so a press on it would count as leaving the form. */}
      {set && (
        <button
          type="submit"
          aria-disabled={isBusy || draft === undefined}
          onMouseDown={(event) => event.preventDefault()}
        >
          Set
        </button>
      )}
      {reset && (
        <button
          type="button"
          aria-disabled={isBusy}
          onClick={() =>
            change(`Resetting “${label}”`, `“${label}” is the application's again.`, reset)
          }
        >
          Reset
        </button>
      )}
      {fault && (
        <span class="error-text" role="alert">
          {shown(fault)} {value && `In force: ${value}.`}
        </span>
      )}
      {note && <span class="meta">{note}</span>}
    </form>
  )
}

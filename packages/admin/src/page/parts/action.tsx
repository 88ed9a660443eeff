import type { ComponentChildren, JSX } from 'preact'
import { useEffect, useRef, useState } from 'preact/hooks'
import { OUTCOME_UNKNOWN, printable } from '../../shared/wording.js'
import { Failed } from '../api.js'
import { Cell, useCell } from '../cell.js'
import { refreshAll } from '../resource.js'
import type { Tone } from '../statuses.js'
import { confirmLoss, type Loss } from './question.js'

const TOAST_TIME = 8000

/** Something that the operator has asked for. */
export interface Action {
  /** What is shown while it runs, such as `Clearing mail`. */
  doing: string
  /** Asks first. A function, which must not reject, is for a question that needs a read. */
  loss?: Loss | (() => Promise<Loss>) | undefined
  /** Tells of a failure beside the form that caused it, in place of the toast. False if it cannot. */
  onFailure?(message: string): unknown
  /** Gives the sentence that tells of its success. */
  run(): Promise<string>
}

const toast = new Cell<{ text: string; tone?: Tone } | undefined>(undefined)

/** What became of the latest action. It is fixed to the window, and a failure stays until it is dismissed. */
export function Toast(): JSX.Element {
  const told = useCell(toast)
  const dismiss = (): void => {
    toast.value = undefined
  }
  return (
    <div class="toast" role="status" data-tone={told?.tone}>
      {told && printable(told.text)}
      {told?.tone && (
        <button type="button" onClick={dismiss}>
          Dismiss
        </button>
      )}
    </div>
  )
}

/** Gives a function that carries out one action at a time, and whether one is under way. */
export function useAction(): [perform: (action: Action) => Promise<void>, isBusy: boolean] {
  const [isBusy, setBusy] = useState(false)
  // The state changes only with the next rendering, and a second click may come before that.
  const isTaken = useRef(false)
  const isGone = useRef(false)
  useEffect(
    () => () => {
      isGone.current = true
    },
    [],
  )
  const confirm = async ({ loss }: Action): Promise<boolean> => {
    if (typeof loss !== 'function') return !loss || confirmLoss(loss)
    setBusy(true)
    const question = await loss()
    setBusy(false)
    // A question does not come up on another page than the one that it is about.
    return !isGone.current && confirmLoss(question)
  }
  const perform = async (action: Action): Promise<void> => {
    if (isTaken.current) return
    isTaken.current = true
    if (await confirm(action)) {
      setBusy(true)
      await carryOut(action)
      setBusy(false)
    }
    isTaken.current = false
  }
  return [perform, isBusy]
}

async function carryOut({ doing, run, onFailure }: Action): Promise<void> {
  toast.value = { text: `${doing}…` }
  try {
    const success = { text: await run() }
    await refreshAll()
    toast.value = success
    setTimeout(() => {
      if (toast.value === success) toast.value = undefined
    }, TOAST_TIME)
  } catch (error) {
    const { message } = error as Error
    const isInDoubt = error instanceof Failed && error.isInDoubt
    const text = isInDoubt ? `${doing}: ${OUTCOME_UNKNOWN} ${message}` : `That failed. ${message}`
    const isTold = onFailure && onFailure(isInDoubt ? text : message) !== false
    toast.value = isTold ? undefined : { text, tone: isInDoubt ? 'warn' : 'bad' }
  }
}

interface ButtonProps extends Action {
  children: ComponentChildren
  class?: string
  /** It keeps its place and the focus, and does nothing. */
  isSpent?: boolean
}

/** A button that acts once for a double click or a held key, though its meaning has changed by then. */
export function ActionButton({
  children,
  class: kind,
  isSpent,
  ...action
}: ButtonProps): JSX.Element {
  const [perform, isBusy] = useAction()
  return (
    <button
      type="button"
      class={kind ?? (action.loss && 'danger')}
      aria-disabled={isBusy || isSpent}
      onClick={({ detail }) => detail <= 1 && !isSpent && perform(action)}
      onKeyDown={(event) => event.repeat && event.key === 'Enter' && event.preventDefault()}
    >
      {children}
    </button>
  )
}

import type { JSX } from 'preact'
import { useLayoutEffect, useRef } from 'preact/hooks'
import { printable } from '../../shared/wording.js'
import { Cell, useCell } from '../cell.js'

/** What is asked before something is destroyed. */
export interface Loss {
  question: string
  detail: string
  /** On the button that accepts. */
  verb: string
  /** It is likely to be a mistake, but it destroys nothing. */
  canBeUndone?: boolean
}

const asked = new Cell<(Loss & { answer(isAccepted: boolean): void }) | undefined>(undefined)

/** Resolves to whether the operator accepts. */
export function confirmLoss(loss: Loss): Promise<boolean> {
  return new Promise((answer) => {
    asked.value?.answer(false)
    asked.value = { ...loss, answer }
  })
}

/** The dialog of {@link confirmLoss}. The focus starts on the refusal, so a stray Enter does no harm. */
export function Question(): JSX.Element {
  const loss = useCell(asked)
  const dialog = useRef<HTMLDialogElement>(null)
  useLayoutEffect(() => {
    if (loss) dialog.current?.showModal()
  }, [loss])
  // A question does not outlive the page that it was about.
  useLayoutEffect(() => () => end(false), [])
  const end = (isAccepted: boolean): void => {
    dialog.current?.close()
    asked.value?.answer(isAccepted)
    asked.value = undefined
  }
  return (
    <dialog
      ref={dialog}
      role="alertdialog"
      aria-labelledby="question"
      aria-describedby="detail"
      onCancel={() => end(false)}
    >
      <h2 id="question">{printable(loss?.question ?? 'Are you sure?')}</h2>
      <p id="detail">
        {loss?.detail} {!loss?.canBeUndone && 'This cannot be undone.'}
      </p>
      <div class="bar">
        <button type="button" onClick={() => end(false)}>
          Back
        </button>
        {/* The second click of a double one may land here, on a question that no one has read. */}
        <button type="button" class="solid" onClick={({ detail }) => detail <= 1 && end(true)}>
          {loss?.verb}
        </button>
      </div>
    </dialog>
  )
}

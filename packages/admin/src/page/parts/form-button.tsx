import type { ComponentChildren, JSX } from 'preact'
import { useId, useLayoutEffect, useRef, useState } from 'preact/hooks'
import { printable } from '../../shared/wording.js'
import { shown } from '../text.js'
import { useAction } from './action.js'

interface FormProps {
  title: string
  /** On the button that submits. */
  verb: string
  doing: string
  /** Gives the sentence that tells of its success. `field` finds one of the form's fields by name. */
  run(field: (name: string) => HTMLInputElement): Promise<string>
  /** The fields, as they are when the form opens. */
  children: ComponentChildren
}

/** A button that opens a form. If the action fails, the form stays as it was typed, and says why. */
export function FormButton({
  label,
  isSpent,
  ...form
}: FormProps & { label: string; isSpent: boolean }): JSX.Element {
  const [isOpen, setOpen] = useState(false)
  return (
    <>
      <button type="button" aria-disabled={isSpent} onClick={() => isSpent || setOpen(true)}>
        {label}
      </button>
      {isOpen && <FormDialog {...form} onClose={() => setOpen(false)} />}
    </>
  )
}

function FormDialog({
  title,
  verb,
  doing,
  run,
  children,
  onClose,
}: FormProps & { onClose(): void }): JSX.Element {
  const id = useId()
  const dialog = useRef<HTMLDialogElement>(null)
  const [fields] = useState(children)
  const [fault, setFault] = useState('')
  const [perform, isBusy] = useAction()
  useLayoutEffect(() => dialog.current?.showModal(), [])
  const close = (): void => dialog.current?.close()
  const submit = (event: JSX.TargetedSubmitEvent<HTMLFormElement>): void => {
    event.preventDefault()
    const { elements } = event.currentTarget
    const field = (name: string): HTMLInputElement => elements.namedItem(name) as HTMLInputElement
    const runAndClose = async (): Promise<string> => {
      const told = await run(field)
      close()
      return told
    }
    // The operator may have closed the form meanwhile, and must still hear of a failure.
    const onFailure = (message: string): boolean => {
      setFault(message)
      return dialog.current?.open === true
    }
    void perform({ doing, run: runAndClose, onFailure })
  }
  return (
    <dialog ref={dialog} aria-labelledby={id} onClose={onClose}>
      <form onSubmit={submit}>
        <h2 id={id}>{printable(title)}</h2>
        {fields}
        <p class="error-text" role="alert">
          {shown(fault)}
        </p>
        <div class="bar">
          <button type="button" onClick={close}>
            Back
          </button>
          <button type="submit" class="primary" aria-disabled={isBusy}>
            {verb}
          </button>
        </div>
      </form>
    </dialog>
  )
}

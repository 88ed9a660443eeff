import { part, setText } from './dom.js'

/** Asks before something is destroyed. The focus starts on Cancel, so a stray Enter does no harm. */
export function confirmLoss(question: string, detail: string, verb: string): Promise<boolean> {
  const dialog = part<HTMLDialogElement>(document, 'confirm-dialog')
  setText(part(dialog, 'question'), question)
  setText(part(dialog, 'detail'), `${detail} This cannot be undone.`)
  setText(part(dialog, 'accept'), verb)
  part(dialog, 'accept').onclick = () => dialog.close('accepted')
  part(dialog, 'cancel').onclick = () => dialog.close()
  dialog.returnValue = ''
  dialog.showModal()
  return new Promise((resolve) => {
    // The event comes a frame late, and so may be that of the question before this one.
    dialog.onclose = () => dialog.open || resolve(dialog.returnValue === 'accepted')
  })
}

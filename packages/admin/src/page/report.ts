import { setText } from './dom.js'

/** Runs an action, and writes in `place` what it says of itself or why it failed. */
export async function report(place: HTMLElement, action: () => Promise<string>): Promise<void> {
  try {
    setText(place, await action())
    delete place.dataset.tone
  } catch (error) {
    setText(place, `That failed. ${(error as Error).message}`)
    place.dataset.tone = 'bad'
  }
}

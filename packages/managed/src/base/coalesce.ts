/** Gives a function that has `step` run in a microtask, once however often it is called until then. */
export function coalesce(step: () => void): () => void {
  let isScheduled = false
  const run = (): void => {
    isScheduled = false
    step()
  }
  return () => {
    if (isScheduled) return
    isScheduled = true
    Promise.resolve().then(run)
  }
}

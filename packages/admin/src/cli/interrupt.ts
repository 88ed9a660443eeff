const SIGNALS = ['SIGINT', 'SIGTERM'] as const

/** Calls `listener` at the first Ctrl-C or SIGTERM. A second one ends the process as usual. */
export function onInterrupt(listener: () => void): () => void {
  const stopListening = () => {
    for (const signal of SIGNALS) process.off(signal, interrupted)
  }
  const interrupted = () => {
    stopListening()
    listener()
  }
  for (const signal of SIGNALS) process.on(signal, interrupted)
  return stopListening
}

/** The runtime's available parallelism, or 1 where it does not say. */
export function cpuCount(): number {
  const { process, navigator } = globalThis as {
    process?: NodeJS.Process
    navigator?: { hardwareConcurrency?: number }
  }
  return (
    process?.getBuiltinModule?.('node:os')?.availableParallelism?.() ||
    navigator?.hardwareConcurrency ||
    1
  )
}

import { StoreError } from '../../../base/errors.js'

/** The sentence that ends every report of damage. */
export function remedy(path: string): string {
  const quoted = /^[\w./:\\-]+$/.test(path) ? path : `'${path.replaceAll("'", "'\\''")}'`
  return `Stop the application and run \`pool repair --data ${quoted}\`, which keeps a copy and recovers what it can.`
}

export function damageError(path: string, what: string): StoreError {
  const message = `The queue directory ${path} is damaged: ${what}. ${remedy(path)}`
  return new StoreError('ERR_STORE_FORMAT', message)
}

export function lockedError(path: string, cause?: unknown): StoreError {
  return new StoreError(
    'ERR_STORE_LOCKED',
    `The queue directory ${path} is in use, and cannot be shared: \`pool repair\` needs it alone, and so do an earlier release and a process on another machine. Stop that process, choose another dataDir, or use PostgreSQL or Redis to share queues between machines.`,
    cause ? { cause } : undefined,
  )
}

/** Turns whatever LevelDB or the file system threw into a `StoreError` that says what to do. */
export function levelError(path: string, error: unknown): StoreError {
  if (error instanceof StoreError) return error
  const root = ((error as Error).cause ?? error) as NodeJS.ErrnoException
  if (root.code === 'LEVEL_LOCKED') return lockedError(path, root)
  const advice = /^Corruption/.test(root.message) ? `. ${remedy(path)}` : ''
  const message = `Cannot use the queue directory ${path}: ${root.message}${advice}`
  return new StoreError('ERR_STORE_UNAVAILABLE', message, { cause: root })
}

export function warn(message: string): void {
  process.emitWarning(message, 'StoreWarning')
}

/**
 * A thread ended under a task, or could not load the module. Where an error ended it, that is the
 * `cause`: an uncaught exception, `ERR_WORKER_OUT_OF_MEMORY`, or what the import threw.
 */
export class ThreadExitError extends Error {
  /** The name of the class. */
  override readonly name = 'ThreadExitError'
  /** Identifies the condition. */
  readonly code = 'ERR_THREAD_EXIT'
  /** The thread's exit code, or `undefined` if it never started. */
  readonly exitCode: number | undefined

  constructor(
    message = 'The thread has exited',
    options?: ErrorOptions & { exitCode?: number | undefined },
  ) {
    super(message, options)
    this.exitCode = options?.exitCode
  }
}

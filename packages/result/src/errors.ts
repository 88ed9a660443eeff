/** The `cause` of a `ResultPool` that ended without being cancelled. */
export class AllTasksDone extends Error {
  /** The name of the class. */
  override readonly name = 'AllTasksDone'
  /** Identifies the condition. */
  readonly code = 'ERR_ALL_TASKS_DONE'

  constructor(message = 'All tasks are done', options?: ErrorOptions) {
    super(message, options)
  }
}

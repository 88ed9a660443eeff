// A file of its own, since the public types must not reach one that imports pg.

/** A `pg.Pool`. It is described by shape, so that our types need no `pg`. */
export interface PostgresPool {
  /** How many clients it has. */
  readonly totalCount: number
  /** Lends a client. */
  connect(): Promise<unknown>
}

/** Whether this is a `pg.Pool`, as opposed to one of its clients. */
export function isPostgresPool(value: unknown): boolean {
  const { connect, totalCount } = Object(value) as Partial<PostgresPool>
  return typeof connect === 'function' && typeof totalCount === 'number'
}

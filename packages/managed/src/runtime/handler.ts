/**
 * Works on a batch of items. The items that it returns come again after `retryDelay`, and the rest
 * are done. If it throws, the batch comes again in smaller parts.
 *
 * Beware of `items => saveAll(items)`: if `saveAll` returns what it was given, it hands it all back.
 * `onError` is told, once a minute, of a handler that has only ever done that.
 */
export type Handler<T> = (items: T[], ctx: BatchContext<T>) => Unhandled<T> | Promise<Unhandled<T>>

/**
 * What a handler returns: nothing, or the items that it hands back. Each entry matches one item of
 * the batch, by identity or else by equal JSON. An `undefined` entry means nothing.
 */
// biome-ignore lint/suspicious/noConfusingVoidType: `Promise.all(items.map(work))` gives void[].
export type Unhandled<T> = void | readonly (T | void)[]

/** A handler's view of its batch. */
export interface BatchContext<T> {
  /** Aborts on a cancel, at the batch's or a shutdown's timeout, or when the lease is lost. */
  readonly signal: AbortSignal
  /** How often the item has been delivered, this time included. */
  attempts(item: T): number
  /** Hands the item back, as returning it does. `delay` takes the place of `retryDelay`. */
  retry(item: T, options?: { delay?: number | undefined }): void
  /** Sends the item straight to the dead list, for an error that will not pass. */
  fail(item: T, error: unknown): void
}

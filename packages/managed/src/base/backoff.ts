/** Doubles from `first` up to `longest`, less up to a quarter, so that retries spread out. */
export function backoff(attempt: number, first: number, longest: number): number {
  return Math.min(longest, first * 2 ** (attempt - 1)) * (1 - Math.random() / 4)
}

/** How long to leave a store alone after so many failures in a row. */
export function storeBackoff(failures: number): number {
  return backoff(failures, 50, 2000)
}

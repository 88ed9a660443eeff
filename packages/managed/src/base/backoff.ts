/** Exponential backoff from `first` to `longest`, with up to 25% jitter to spread retries out. */
export function backoff(attempt: number, first: number, longest: number): number {
  return Math.min(longest, first * 2 ** (attempt - 1)) * (1 - Math.random() / 4)
}

/** How long to leave a store alone after so many failures in a row. */
export function storeBackoff(failures: number): number {
  return backoff(failures, 50, 2000)
}

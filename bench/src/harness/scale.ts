/** A size of the work, times `--scale`. A small scale shows quickly whether the cases still run. */
export function scaled(size: number): number {
  return Math.ceil(size * Number(process.env.BENCH_SCALE ?? 1))
}

import type { Parking } from '../../runtime/policy/retries.js'
import type { RunControl } from '../../runtime/work/run.js'
import type { JobContext, Middleware, RunEnd } from './handler.js'

/** One run of a job, as its middleware surrounds it. */
export interface Surrounded {
  readonly input: unknown
  readonly ctx: JobContext
  readonly control: RunControl
  /** Calls the handler. It never rejects, and the run's outcome is fixed once it has resolved. */
  handle(): Promise<RunEnd>
}

/** Runs the middleware from `index` on, and then the handler. It never rejects. */
export async function runMiddleware(
  chain: readonly Middleware[],
  run: Surrounded,
  index = 0,
): Promise<RunEnd> {
  const middleware = chain[index] as Middleware
  let inner: Promise<RunEnd> | undefined
  const next = (): Promise<RunEnd> =>
    (inner ??= index + 1 < chain.length ? runMiddleware(chain, run, index + 1) : run.handle())
  try {
    await middleware(run.input, run.ctx, next)
    if (!inner) throw new TypeError('A middleware returned without calling next')
  } catch (error) {
    if (inner) run.control.report(error)
    // A `next` that is called from now on gives this, and runs nothing.
    else inner = Promise.resolve(endByThrow(run.control, error))
  }
  // A middleware need not have waited for it.
  return await inner
}

/** Fixes the outcome of a run whose handler has returned. */
export function endByReturn(control: RunControl, value: unknown): RunEnd {
  const verdict = control.returned(value)
  return describe(verdict) ?? { outcome: 'aborted' }
}

/** Fixes the outcome of a run that has thrown. */
export function endByThrow(control: RunControl, error: unknown): RunEnd {
  const verdict = control.threw(error)
  return describe(verdict) ?? { outcome: 'aborted', error }
}

/** Fixes the outcome of a run whose job waits. */
export function endByParking(control: RunControl, parking: Parking): RunEnd {
  return describe(control.parked(parking)) ?? { outcome: 'aborted' }
}

function describe(verdict: ReturnType<RunControl['threw']>): RunEnd | undefined {
  const { kind } = verdict
  if (kind === 'done' || kind === 'retried' || kind === 'parked') return { outcome: kind }
  return 'error' in verdict ? { outcome: 'failed', error: verdict.error } : undefined
}

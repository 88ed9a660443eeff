import { AsyncResource } from 'node:async_hooks'
import { CancelledError } from '@pool/core'
import { Alarm } from '../../base/alarm.js'
import { describeError } from '../../runtime/policy/error-record.js'
import type { Parking } from '../../runtime/policy/retries.js'
import { encodeChildren, isLaunched, launchChildren } from './children.js'
import type { StepHolder } from './holder.js'
import { type Refusal, StepNames, tooLarge } from './naming.js'
import { type Outcome, resultOf } from './outcomes.js'
import { describeParking, wakeAsNotIdle } from './parking.js'
import { type Due, insertByOrder, planWaits } from './replay.js'
import type { ChildrenRequest, Request, StepRequest } from './requests.js'
import type { Entry } from './stored.js'
import { StepTry } from './tries.js'
import { consume, outcomeOfWait, traceWait } from './waits.js'

/** A store in memory answers with no I/O, so after so many turns the event loop gets one. */
const TURNS_IN_A_ROW = 100
/** How long a launch is put off while one of its children is still being cancelled. */
const RELAUNCH_DELAY = 250
const NO_WAITS = { kind: 'wait', until: Infinity, needsArrival: false } as const

/**
 * Why a call of the handler is left unsettled.
 *
 * - `parked`: only waits are open.
 * - `stopped`: the run was aborted, or the job is dead.
 * - `replay`: a test wants the handler called again from its top.
 */
export type Suspension =
  { readonly kind: 'parked'; readonly parking: Parking } | { readonly kind: 'stopped' | 'replay' }

/** What a {@link StepRun} needs of the call that it belongs to. */
export interface StepCaller {
  readonly signal: AbortSignal
  /** Is called at most once, and not after {@link StepRun.finish}. */
  suspend(suspension: Suspension): void
}

/** A call of the handler that has not been answered. */
interface Ask {
  readonly entry: Entry
  readonly request: Request
  readonly signal: AbortSignal | undefined
  /** The handler's asynchronous context at the call. Absent if the outcome was stored already. */
  readonly scope: AsyncResource | undefined
  /** Whether its function may have run without its entry showing that. */
  readonly mayHaveRun: boolean
  readonly promise: Promise<unknown>
  readonly resolve: (value: unknown) => void
  readonly reject: (error: unknown) => void
  onAbort?: () => void
  /** Present if its launch was put off. */
  relaunch?: { readonly until: number; readonly start: () => void }
}

/**
 * The steps of one call of a handler.
 *
 * The handler gets one outcome in each turn, and always the first stored of those that it has asked
 * for. Between turns it runs until it can do no more. So what it asks for next follows from the
 * stored order alone, in the first run as in each replay. Nothing new happens until it has caught up.
 */
export class StepRun {
  readonly #holder: StepHolder
  readonly #caller: StepCaller
  #state: 'live' | 'stopping' | 'finished' | Suspension['kind'] = 'live'
  readonly #names: StepNames
  /** Those that have not been answered. Each is ready, untried or waiting, or else at work. */
  readonly #asks = new Set<Ask>()
  /** Their outcomes are stored. The first is last. */
  readonly #ready: Ask[] = []
  /** Steps that wait for their next try, or their first, and launches that were put off. */
  readonly #untried = new Set<Ask>()
  readonly #waits = new Set<Ask>()
  readonly #tries = new Set<StepTry>()
  /** Tries and launches, which the job keeps its worker for. */
  readonly #work = new Set<Promise<unknown>>()
  /** How many outcomes are on their way to the store. */
  #unsaved = 0
  /** It is reading what decides a wait. */
  #isReading = false
  /** The handler has seen no outcome of this order or above. */
  #seen = 0
  /** The errors that the handler was given, with their steps. */
  #failures: Map<unknown, Entry> | undefined
  /** The steps that have begun since the handler last caught up, unless one has followed a failure. */
  readonly #justBegun: Entry[] = []
  /** The step whose error the handler got in the last turn. */
  #lastFailure: Entry | undefined
  #hasNewOutcome = false
  #mayHaveArrivals = true
  #isTurnDue = false
  #turns = 0
  #alarm: Alarm | undefined
  #wasNotIdle = false
  readonly #onAbort = (): void => this.#stop(this.#caller.signal.reason)
  readonly #onArrival = (): void => {
    this.#mayHaveArrivals = true
    this.#turnSoon()
  }

  constructor(holder: StepHolder, caller: StepCaller) {
    this.#holder = holder
    this.#caller = caller
    this.#names = new StepNames(holder)
    if (holder.control.isAborted) this.#state = 'stopping'
    else caller.signal.addEventListener('abort', this.#onAbort)
  }

  /** Whether the handler's end no longer counts. */
  get isSuspended(): boolean {
    return this.#state === 'parked' || this.#state === 'stopped' || this.#state === 'replay'
  }

  /** The try whose function the caller is in. */
  get currentTry(): StepTry | undefined {
    return StepTry.inside(this.#holder)
  }

  /** Answers a call of the handler. It throws only for misuse. */
  ask(request: Request): Promise<unknown> {
    const { currentTry } = this
    if (currentTry) throw currentTry.misuse(request.kind)
    if (this.#state === 'live') {
      // A compensation also follows the failures that are still on their way to the handler.
      const { nextOrder, size } = this.#holder.log
      const found = this.#names.entryFor(request, this.#failures ? nextOrder : this.#seen)
      if ('index' in found) {
        if (this.#failures) this.#justBegun.length = 0
        else if (found.index === size) this.#justBegun.push(found)
        return this.#open(found, request)
      }
      this.#die(found)
    }
    this.noteActivity()
    if (this.#state === 'stopping') this.#suspendWhenDone()
    return new Promise(() => {})
  }

  /** The handler has called its context, or has ended. If the job has parked, it was not idle. */
  noteActivity(): void {
    if (this.#state !== 'parked' || this.#wasNotIdle) return
    this.#wasNotIdle = true
    wakeAsNotIdle(this.#holder)
  }

  /** Makes the job dead if what has left the handler is a step's failure, which no replay would change. */
  dieOf(error: unknown): boolean {
    const entry = this.#failures?.get(error)
    if (entry) this.#holder.dieOf(entry, error)
    return entry !== undefined
  }

  /** The handler has ended. Resolves once its steps have settled, unless they have. */
  finish(): Promise<unknown> | undefined {
    const wasLive = this.#state === 'live'
    this.#leave('finished')
    if (wasLive && this.#tries.size > 0) {
      const reason = new CancelledError('The handler has ended')
      for (const one of this.#tries) one.stop(reason, false)
    }
    return this.#work.size > 0 ? Promise.all(this.#work) : undefined
  }

  #open(entry: Entry, request: Request): Promise<unknown> {
    const holder = this.#holder
    const isOpen = entry.state === 'open'
    let resolve!: Ask['resolve']
    let reject!: Ask['reject']
    const promise = new Promise((onValue, onError) => {
      resolve = onValue
      reject = onError
    })
    const ask: Ask = {
      entry,
      request,
      signal: 'signal' in request ? request.signal : undefined,
      scope: isOpen ? new AsyncResource('QueueStep') : undefined,
      mayHaveRun: holder.log.isResumed && !holder.hasProgressed,
      promise,
      resolve,
      reject,
    }
    this.#asks.add(ask)
    if (!isOpen) insertByOrder(this.#ready, ask)
    else if (request.kind === 'step') this.#untried.add(ask)
    else if ('job' in request && !isLaunched(holder, entry)) this.#launch(ask, request)
    else this.#wait(ask)
    this.#turnSoon()
    return promise
  }

  #wait(ask: Ask): void {
    const { signal } = ask
    this.#waits.add(ask)
    if (!signal) return
    ask.onAbort = () => {
      // The signal may be the job's own, and a shutdown drops nothing.
      if (this.#state !== 'live' || this.#holder.control.isAborted || !this.#waits.has(ask)) return
      this.#end(ask, { error: describeError(signal.reason), dropped: true })
    }
    if (signal.aborted) ask.onAbort()
    else signal.addEventListener('abort', ask.onAbort)
  }

  #launch(ask: Ask, request: ChildrenRequest): void {
    const encoding = encodeChildren(this.#holder, ask.entry, request)
    const start = (): void => {
      this.#untried.delete(ask)
      this.#keepWorkerFor(launchChildren(this.#holder, ask.entry, request, encoding), (outcome) => {
        if (outcome === 'later') {
          // The job may park meanwhile: if the child's worker has died, only a claim will end it.
          ask.relaunch = { until: this.#holder.now + RELAUNCH_DELAY, start }
          this.#untried.add(ask)
        } else if (outcome) this.#end(ask, outcome)
        else this.#wait(ask)
      })
    }
    if (!ask.entry.children?.round) return void start()
    // Failed children are revived only once the handler has caught up, as a failed step is tried. Its
    // stored outcomes may take it through a compensation, and to its end.
    encoding.catch(() => {})
    ask.relaunch = { until: -Infinity, start }
    this.#untried.add(ask)
  }

  #try(ask: Ask): void {
    const { entry, request, scope, mayHaveRun } = ask
    const one = new StepTry(this.#holder, entry, request as StepRequest, {
      mayBeRepeat: mayHaveRun || entry.attempts > 0,
      followsFailure: this.#failures !== undefined,
    })
    this.#untried.delete(ask)
    this.#tries.add(one)
    this.#keepWorkerFor((scope as AsyncResource).runInAsyncScope(one.run, one), (end) => {
      this.#tries.delete(one)
      if (end.kind === 'ended') this.#end(ask, end.outcome)
      else if (end.kind === 'unstorable') this.#die({ name: entry.name, error: end.error })
      else if (end.kind === 'again') this.#untried.add(ask)
    })
  }

  #keepWorkerFor<R>(work: Promise<R>, then: (result: R) => void): void {
    const done: Promise<void> = work.then((result) => {
      this.#work.delete(done)
      if (this.#state === 'live') then(result)
      this.#turnSoon()
    })
    this.#work.add(done)
  }

  /** Stores an outcome, which the handler then gets in its turn. False if the job is dead of it. */
  #end(ask: Ask, outcome: Outcome): boolean {
    const holder = this.#holder
    const { entry } = ask
    if (!holder.log.hasRoomFor('error' in outcome ? outcome.error.message : outcome.value)) {
      this.#die(tooLarge(entry.name))
      return false
    }
    this.#waits.delete(ask)
    holder.end(entry, outcome)
    if (entry.kind !== 'step') ask.scope?.runInAsyncScope(traceWait, undefined, holder, entry)
    this.#unsaved++
    void holder.save().then((isStored) => {
      if (!isStored) return
      this.#unsaved--
      this.#hasNewOutcome = true
      insertByOrder(this.#ready, ask)
      this.#turnSoon()
    })
    return true
  }

  #answer(ask: Ask): void {
    const { entry, signal, onAbort } = ask
    this.#asks.delete(ask)
    this.#names.noteAnswered(ask.request)
    this.#seen = Math.max(this.#seen, (entry.order as number) + 1)
    if (onAbort) signal?.removeEventListener('abort', onAbort)
    const result = resultOf(entry)
    if (result.ok) return void ask.resolve(result.value)
    // The handler may await it later, or never, and that must not end the process.
    ask.promise.catch(() => {})
    if (entry.dropped) return void ask.reject(signal?.aborted ? signal.reason : result.error)
    this.#failures = (this.#failures ?? new Map()).set(result.error, entry)
    this.#lastFailure = entry
    ask.reject(result.error)
  }

  /** The next turn comes once every promise callback that is queued by then has run. */
  #turnSoon(): void {
    if (this.#isTurnDue || this.#state !== 'live') return
    this.#isTurnDue = true
    const turn = (): void => {
      this.#isTurnDue = false
      this.#turn(false)
    }
    if (++this.#turns % TURNS_IN_A_ROW === 0) setImmediate(turn)
    else void Promise.resolve().then(() => process.nextTick(turn))
  }

  /** `isIdle`: the event loop has turned since the last, and nothing has happened. */
  #turn(isIdle: boolean): void {
    if (this.#state !== 'live') return
    const holder = this.#holder
    if (this.#lastFailure) holder.tell(this.#lastFailure)
    this.#lastFailure = undefined
    const isQuiet = (): boolean => this.#work.size + this.#unsaved === 0 && !this.#isReading
    if (this.#hasNewOutcome && holder.parts.jobs.testClock && isQuiet()) {
      return void this.#suspend({ kind: 'replay' })
    }
    const next = this.#ready.pop()
    if (next) {
      this.#answer(next)
      return void this.#turnSoon()
    }
    this.#noteCaughtUp()
    const { now } = holder
    let nextTry = Infinity
    for (const ask of this.#untried) {
      const { until = now } = ask.relaunch ?? ask.entry
      if (until > now) nextTry = Math.min(nextTry, until)
      else if (this.#state !== 'live') break
      else if (ask.relaunch) ask.relaunch.start()
      else this.#try(ask)
    }
    if (this.#isReading || this.#state !== 'live') return
    const plan =
      this.#waits.size > 0
        ? planWaits(this.#waits, holder.mailbox, now, this.#unsaved === 0)
        : NO_WAITS
    if (plan.kind === 'end') return void this.#read(() => this.#endWaits(plan.due))
    if (plan.kind === 'look') return void this.#read(() => this.#look(true))
    // An outcome that is on its way brings about another turn.
    if (plan.kind !== 'wait' || this.#asks.size === 0 || this.#unsaved > 0) return
    if (!isIdle) {
      const turns = this.#turns
      return void setImmediate(() => turns === this.#turns && this.#turn(true))
    }
    const until = Math.min(plan.until, nextTry)
    if (isQuiet() && holder.mayPark) {
      const open = [...this.#asks].map(({ entry }) => entry)
      const parking = describeParking(holder, open, until, plan.needsArrival)
      return void this.#suspend({ kind: 'parked', parking })
    }
    this.#waitHere(until, plan.needsArrival)
  }

  /**
   * A step may be asked for just before a failure is given, as a refund is when its shipment has lost
   * a race. If the handler has outlived that failure, the step runs after it, and a retry must know.
   */
  #noteCaughtUp(): void {
    const { log } = this.#holder
    for (const entry of this.#failures ? this.#justBegun : []) {
      entry.after = log.nextOrder
      log.update(entry)
    }
    this.#justBegun.length = 0
  }

  /** For a job that cannot park. */
  #waitHere(until: number, needsArrival: boolean): void {
    const holder = this.#holder
    void holder.save()
    if (until < Infinity) {
      this.#alarm ??= new Alarm(() => this.#turnSoon(), holder.parts.jobs.testClock)
      this.#alarm.set(until - holder.now)
    }
    if (!needsArrival) return void holder.parts.arrivalListeners.delete(this.#onArrival)
    holder.parts.arrivalListeners.add(this.#onArrival)
    if (this.#mayHaveArrivals) this.#read(() => this.#look(false))
  }

  #read(work: () => Promise<unknown>): void {
    this.#isReading = true
    void this.#holder.persist(work).then(() => {
      this.#isReading = false
      this.#turnSoon()
    })
  }

  /** `isThorough`: it also fetches the ends of children that no worker has delivered yet. */
  async #look(isThorough: boolean): Promise<void> {
    const holder = this.#holder
    const { mailbox, now, parts } = holder
    const queues = new Set([...this.#waits].flatMap(({ entry }) => entry.children?.queue ?? []))
    this.#mayHaveArrivals = !parts.arrivalListeners.has(this.#onArrival)
    const delivers = isThorough && queues.size > 0
    await mailbox.refresh(now, delivers ? () => parts.inbox.deliver(queues) : undefined)
    if (queues.size > 0 && !holder.mayPark) await holder.checkLaunches()
  }

  /** All is read first, so that the outcomes share one write. */
  async #endWaits(due: readonly Due<Ask>[]): Promise<void> {
    const holder = this.#holder
    const { nextOrder } = holder.log
    const outcomes = await Promise.all(
      due.map(({ wait, cause }) => outcomeOfWait(holder, wait.entry, wait.request, cause)),
    )
    for (const [at, { wait: ask, cause }] of due.entries()) {
      // An outcome that came meanwhile may make the handler drop the wait.
      const isOvertaken = ask.signal && holder.log.nextOrder !== nextOrder
      if (this.#state !== 'live' || isOvertaken) return
      const outcome = outcomes[at]
      if (!outcome) return this.#die(tooLarge(ask.entry.name))
      if (this.#end(ask, outcome) && cause) consume(holder, ask.entry, cause)
    }
  }

  /** Makes the job dead, unseen by the handler. */
  #die({ name: step, error }: Refusal): void {
    this.#holder.culprit = { step, isRecorded: false }
    this.#holder.control.failed(error, { step })
    this.#stop(new CancelledError('The job is dead', { cause: error }))
    this.#suspendWhenDone()
  }

  #stop(reason: unknown): void {
    if (this.#state !== 'live') return
    const holder = this.#holder
    const isExcused = holder.control.isReleased && !holder.mayBeLost
    const tries = [...this.#tries]
    this.#leave('stopping')
    if (tries[0]) holder.culprit ??= { step: tries[0].entry.name, isRecorded: false }
    for (const one of tries) one.stop(reason, isExcused)
    // A shutdown may keep the outcome back for as long as a function runs, and the process may exit.
    if (isExcused && tries[0]) holder.saveAtOnce(holder.log.changes())
    // A handler that waits for no step ends by itself.
    if (this.#asks.size > 0) this.#suspendWhenDone()
  }

  #suspendWhenDone(): void {
    void Promise.all(this.#work).then(() => {
      if (this.#state === 'stopping') this.#suspend({ kind: 'stopped' })
    })
  }

  #suspend(suspension: Suspension): void {
    this.#leave(suspension.kind)
    this.#caller.suspend(suspension)
  }

  /** Leaves nothing that would keep the handler in memory. */
  #leave(state: 'stopping' | 'finished' | Suspension['kind']): void {
    this.#state = state
    this.#alarm?.clear()
    this.#holder.parts.arrivalListeners.delete(this.#onArrival)
    this.#caller.signal.removeEventListener('abort', this.#onAbort)
    for (const { signal, onAbort } of this.#asks) {
      if (onAbort) signal?.removeEventListener('abort', onAbort)
    }
  }
}

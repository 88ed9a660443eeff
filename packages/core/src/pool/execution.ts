import { checkOptions } from '../check-options.js'
import { type Link, List } from '../collections/list.js'
import { CancelledError, TimeoutError } from '../errors.js'
import { type Resolve, rejectThrough, whenSettled } from '../waiting/promises.js'
import { startTimer, type Timer } from '../waiting/timer.js'
import { Context } from './context.js'
import { CHILD_OPTIONS } from './options.js'
import type { PoolNode } from './pool-node.js'
import type { ChildOptions, Task, TaskContext } from './task.js'
import { type Settings, TaskRequest } from './task-request.js'

/** The work that a task has started through `ctx.run`. */
interface Children {
  /** Each of these also waits in the pool's queue, and takes whichever slot comes first. */
  readonly waiting: List<Settings>
  readonly running: List<Execution>
  /** The running child that is on its parent's slot. */
  guest: Execution | undefined
  readonly parentContext: TaskContext
}

const GRANTED = 0
const RUNNING = 1
const SETTLED = 2

/**
 * A request that has a slot, from then until its function and all its children have settled.
 *
 * A request that used nothing but its slot leaves no state here, and passes the whole execution on to
 * the next in line. A busy pool then does no accounting between one task and the next.
 *
 *     granted ──start──▶ running ──function settles──▶ settled ──last child ends──▶ slot freed
 *        └─────────────aborted before its start───────────▲
 *
 * Each slot carries a chain: its owner, the owner's guest, that one's guest, and so on. All but the
 * last wait for a child. When a guest ends, `fillSlot` keeps the slot from idling. Here P has the
 * children A, on its own slot, and B, on another, and A ends:
 *
 *                before         a child C waits     no child waits
 *     slot 0     P ─ A          P ─ C               free, for anyone
 *     slot 1     B              B                   P ─ B
 *
 * In the last case P, with any ancestors on its slot, takes over B's slot number and gives back its
 * own. So when B ends, P has a slot to go on with, and never queues for one: that could deadlock.
 */
export class Execution implements Link<Execution> {
  prev: Execution | null | undefined = undefined
  next: Execution | null | undefined = undefined
  readonly node: PoolNode
  request: TaskRequest
  /** The slot's number. Only that of the {@link slotOwner} counts. */
  index: number
  /** An ancestor on whose slot this runs, or `undefined` if the slot is its own. */
  host: Execution | undefined = undefined
  children: Children | undefined = undefined
  stage: typeof GRANTED | typeof RUNNING | typeof SETTLED = GRANTED
  aborted: { reason: unknown } | undefined = undefined
  controller: AbortController | undefined = undefined
  timer: Timer | undefined = undefined
  readonly #onValue = (value: unknown): void => this.#settle(false, value)
  readonly #onError = (error: unknown): void => this.#settle(true, error)

  constructor(node: PoolNode, request: TaskRequest, index: number) {
    this.node = node
    this.request = request
    this.index = index
    if (request.settings) request.settings.execution = this
    this.#siblings().push(this)
  }

  /** Whether `request` is this execution's, and its function has not settled. */
  runs(request: TaskRequest): boolean {
    return this.request === request && this.stage !== SETTLED
  }

  get signal(): AbortSignal {
    if (!this.controller) {
      this.controller = new AbortController()
      if (this.aborted) this.controller.abort(this.aborted.reason)
    }
    return this.controller.signal
  }

  /** The execution that will give the slot back. The path to it is shortened on the way. */
  get slotOwner(): Execution {
    let owner: Execution = this
    while (owner.host) {
      owner.host = owner.host.host ?? owner.host
      owner = owner.host
    }
    return owner
  }

  /** Whether a child could run on this task's slot. */
  get vacant(): boolean {
    return !this.children?.guest
  }

  /** Begins a request that has been granted its slot. The caller has entered the request's context. */
  start(): void {
    const { node, request } = this
    const { settings } = request
    // Listeners of an abort are told one by one, and a slot that the first frees may reach a request
    // that has yet to be told. Whatever the order, that request ends here.
    const veto = this.aborted ?? node.vetoOf(request) ?? settings?.parent?.aborted
    for (const throttle of node.throttles) throttle.redeem(!veto, settings?.cost)
    if (veto) {
      this.stage = SETTLED
      this.aborted = veto
      if (settings?.parent && !settings.signal?.aborted) request.orphan()
      request.reportDrop(veto.reason, false)
      node.reportDeparture()
      this.#finish()
      return
    }
    const timeout = settings?.timeout ?? node.timeout
    if (timeout < Infinity) this.#startTimeout(timeout)
    this.#callTask()
  }

  #callTask(): void {
    const { node, request } = this
    const { sink, task } = request
    this.stage = RUNNING
    let outcome: unknown
    try {
      if (typeof sink !== 'function') sink.onStart?.()
      node.reportDeparture()
      const context = new Context(this, request)
      node.extendContext?.(context, request.settings?.parent?.children?.parentContext)
      outcome = task(context as never)
    } catch (error) {
      outcome = Promise.reject(error)
    }
    if (node.monitor) outcome = node.monitor(this, outcome)
    whenSettled(outcome, this.#onValue, this.#onError)
  }

  /** Aborts this task and its descendants, with a list in place of recursion. */
  abort(reason: unknown, timedOut = false): void {
    const doomed: Execution[] = [this]
    for (const execution of doomed) {
      if (execution.aborted) continue
      execution.aborted = { reason }
      if (execution.stage === RUNNING) {
        const { sink } = execution.request
        execution.#stopWatching()
        if (typeof sink === 'function') rejectThrough(sink, reason)
        else sink.onAbort?.(reason, timedOut)
        execution.controller?.abort(reason)
      }
      for (const child of execution.#disown(reason)) doomed.push(child)
    }
  }

  runChild(
    context: TaskContext,
    task: Task<unknown, never>,
    options?: ChildOptions,
  ): Promise<unknown> {
    const { node } = this
    const own = this.request.settings
    let resolve!: Resolve<unknown>
    const promise = new Promise((resolvePromise) => {
      resolve = resolvePromise
    })
    try {
      if (options) checkOptions('ctx.run', options, CHILD_OPTIONS)
      const request = new TaskRequest(task, resolve, {
        signal: options?.signal,
        timeout: options?.timeout,
        priority: own && 0 - own.rank,
        weight: own?.weight,
      })
      const settings = request.settings as Settings
      settings.parent = this
      settings.promise = promise
      const veto = this.aborted ?? node.vetoOf(request)
      if (veto) {
        if (veto !== settings.signal) request.orphan()
        throw veto.reason
      }
      this.children ??= {
        waiting: new List(),
        running: new List(),
        guest: undefined,
        parentContext: context,
      }
      this.children.waiting.push(settings)
      node.enqueue(request)
      this.fillSlot()
      node.wake()
    } catch (reason) {
      rejectThrough(resolve, reason)
    }
    return promise
  }

  /** Puts a child on this task's slot. */
  lendSlot(child: Execution): void {
    child.host = this
    ;(this.children as Children).guest = child
  }

  /** Keeps this task's slot from idling while it has children. */
  fillSlot(): void {
    const { node } = this
    const { waiting, running, guest } = this.children as Children
    if (guest) return
    if (waiting.first && !node.holdsBack(this)) {
      node.grant(waiting.first.request)
    } else if (running.first) {
      // Every ancestor on this slot waits, so all of them move together to the child's slot.
      const owner = this.slotOwner
      const freed = owner.index
      owner.index = running.first.index
      this.lendSlot(running.first)
      node.release(freed, this.request)
    }
  }

  #startTimeout(ms: number): void {
    this.timer = startTimer(ms, () => {
      this.abort(new TimeoutError(`The task timed out after ${ms} ms`), true)
    })
  }

  #stopWatching(): void {
    this.timer?.cancel()
    this.request.settings?.unwatch?.()
  }

  #settle(failed: boolean, outcome: unknown): void {
    const { sink, settings } = this.request
    this.stage = SETTLED
    const watched = settings !== undefined || this.timer !== undefined
    if (watched) this.#stopWatching()
    if (typeof sink !== 'function') sink.onSettle?.(failed, outcome, this.aborted !== undefined)
    else if (failed) rejectThrough(sink, outcome)
    else sink(outcome)

    const untouched =
      !watched &&
      this.children === undefined &&
      this.controller === undefined &&
      this.aborted === undefined
    const successor = untouched ? this.node.takeSuccessor(this.index) : null
    if (successor === null) {
      this.#end()
    } else {
      this.request = successor
      successor.runInAsyncScope(this.#callTask, this)
    }
  }

  #end(): void {
    if (!this.aborted && (this.children?.running.first || this.children?.waiting.first)) {
      const reason = new CancelledError('The parent task has ended')
      this.aborted = { reason }
      for (const child of this.#disown(reason)) child.abort(reason)
    }
    this.#finish()
  }

  /** Drops the children that wait, and returns those that run. */
  #disown(reason: unknown): Execution[] {
    if (!this.children) return []
    const { waiting, running } = this.children
    while (waiting.first) {
      const { request } = waiting.first
      request.orphan()
      this.node.drop(request, reason)
    }
    const children = running.toArray()
    for (const child of children) child.request.orphan()
    return children
  }

  /** Gives up the slot of this task, and of each ancestor that waited only for it. */
  #finish(): void {
    let done: Execution | undefined = this
    // Freeing a slot runs other code, which may finish an ancestor first: it is then in no list.
    while (done?.stage === SETTLED && done.prev !== undefined && !done.children?.running.first) {
      const parent: Execution | undefined = done.request.settings?.parent
      done.#siblings().remove(done)
      if (parent && done.host) {
        ;(parent.children as Children).guest = undefined
        parent.fillSlot()
      } else {
        done.node.release(done.index, done.request)
      }
      done = parent
    }
  }

  #siblings(): List<Execution> {
    return (this.request.settings?.parent?.children ?? this.node).running
  }
}

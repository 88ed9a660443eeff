// Runs a random program as a handler, and notes each promise of the manual that it sees broken.
import { defineJob, type JobContext } from '../../src/index.js'
import { sleep } from '../support/fake-clock.js'
import { never } from '../support/harness.js'
import type { Untyped } from '../support/untyped.js'
import { type Node, nodesOf, type Program, TICK } from './programs.js'

/** The process that a handler runs in. */
export interface Host {
  readonly state: 'running' | 'frozen' | 'thawed' | 'dead'
  /** A point at which it may fail. */
  boundary(what: string): void
}

type StepNode = Extract<Node, { kind: 'step' | 'limited' }>

export class Interpreter {
  readonly violations: string[] = []
  /** Grows whenever a handler does anything. */
  activity = 0
  /** How often each step's function was called. */
  readonly calls = new Map<StepNode, number>()
  readonly #nodes: Map<string, Node>
  /** For each job, the most that any run of it has seen. */
  readonly #traces = new Map<string, string[]>()
  readonly #jobIds = new Map<string, string>()
  readonly #keys = new Map<string, string>()
  /** The steps whose value a handler has seen. */
  readonly #done = new Set<Node>()
  /** The steps that no retry may run, since their job or an ancestor has gone on without them. */
  readonly #pastRetry = new Set<Node>()
  /** The steps whose failure a handler has seen, and after which none has begun in their job. */
  readonly #failed = new Map<Node, string>()
  readonly #begun = new Set<Node>()
  #isMended = false
  #hasCompensated = false

  constructor(program: Program) {
    this.#nodes = new Map(nodesOf(program.root).map((node) => [node.name, node]))
  }

  /** From now on no step gives up. Says whether a retry must then lead to success. */
  mend(): boolean {
    this.#isMended = true
    this.#traces.clear()
    this.#failed.clear()
    return !this.#hasCompensated
  }

  /** A job's input is the name of its node. */
  handlerIn(host: Host) {
    return (name: string, ctx: JobContext) => {
      if ((this.#jobIds.get(name) ?? ctx.id) !== ctx.id) this.violations.push(`${name} is doubled`)
      this.#jobIds.set(name, ctx.id)
      const trace = this.#traces.get(name) ?? []
      this.#traces.set(name, trace)
      let position = 0
      let hasEnded = false
      const counts = () => !hasEnded && host.state !== 'dead' && !ctx.signal.aborted
      const see = (event: string) => {
        this.activity++
        if (!counts()) return
        trace[position] ??= event
        if (trace[position] !== event) {
          this.violations.push(`A run saw "${event}" where another saw "${trace[position]}"`)
        }
        position++
      }
      return this.#evaluate(this.#nodes.get(name) as Node, { host, ctx, see, counts }).finally(
        () => {
          hasEnded = true
        },
      )
    }
  }

  async #evaluate(node: Node, run): Promise<unknown> {
    const isStep = 'queue' in node || !('parts' in node)
    if (isStep && run.counts()) this.#noteBeginning(node, run.ctx.id)
    try {
      const value = await this.#begin(node, run)
      run.see(`${node.name} gave ${JSON.stringify(value)}`)
      if ('queue' in node && run.counts()) this.#putPastRetry(node)
      return value
    } catch (error) {
      run.see(`${node.name} threw ${error.message}`)
      if (isStep && run.counts()) this.#failed.set(node, run.ctx.id)
      throw error
    }
  }

  /** Any step may be a compensation for the failures that came before it. */
  #noteBeginning(node: Node, job: string): void {
    if (this.#begun.has(node)) return
    this.#begun.add(node)
    for (const [failed, its] of this.#failed) {
      if (its !== job) continue
      this.#hasCompensated ||= failed.kind !== 'limited'
      this.#putPastRetry(failed)
    }
  }

  #putPastRetry(node: Node): void {
    if (!this.#isMended) for (const one of nodesOf(node)) this.#pastRetry.add(one)
  }

  async #begin(node: Node, run): Promise<unknown> {
    const ctx: JobContext = run.ctx
    const { name } = node
    const evaluate = (part: Node) => this.#evaluate(part, run)
    switch (node.kind) {
      case 'step':
        return this.#step(node, run, { retryDelay: node.retryDelay, when: isPassing })
      case 'limited':
        return this.#step(node, run, { maxAttempts: node.maxAttempts }).catch(() => name)
      case 'sleep':
        return ctx.sleep(name, node.ticks * TICK + node.ms).then(() => name)
      case 'receive': {
        const timeout = node.timeout === undefined ? undefined : node.timeout * TICK
        const message = await ctx.receive(node.topic, { timeout })
        run.see(`${name} was sent at ${message?.sentAt.getTime()}`)
        return message ? message.data : 'timed out'
      }
      case 'run':
        return ctx.run(name, defineJob(node.queue), node.parts[0].name)
      case 'map':
        return ctx.map(name, defineJob(node.queue), namesOf(node.parts))
      case 'tolerant': {
        const options = { mode: 'tolerant' } as const
        const results = await ctx.map(name, defineJob(node.queue), namesOf(node.parts), options)
        return [...results].map((one: Untyped) => [one.ok, one.ok ? one.value : one.error.message])
      }
      case 'sequence': {
        const values: unknown[] = []
        for (const part of node.parts) values.push(await evaluate(part))
        return values
      }
      case 'try':
        try {
          return await evaluate(node.parts[0])
        } catch (error) {
          return ['caught', error.message, await evaluate(node.parts[1])]
        }
      case 'all':
        return Promise.all(node.parts.map(evaluate))
      case 'race':
        return Promise.race(node.parts.map(evaluate))
      case 'any':
        return Promise.any(node.parts.map(evaluate)).catch(({ errors }) =>
          Promise.reject(errors[0]),
        )
    }
  }

  /** Each call gives another value, so a run that sees a second one shows in the trace. */
  async #step(node: StepNode, { ctx, host, see, counts }, options): Promise<string> {
    const work = async ({ idempotencyKey, attempt }) => {
      if (host.state === 'dead') return never()
      const call = this.#noteCall(node, idempotencyKey)
      if (node.ms > 0) await sleep(node.ms)
      this.activity++
      host.boundary(`in ${node.name}`)
      if (node.kind === 'step' ? attempt <= node.failures : node.fails) throw new Error('Passing')
      if (node.kind === 'step' && node.givesUp && !this.#isMended)
        throw new Error(node.name, { cause: call })
      return call
    }
    try {
      see(`${node.name} stored call ${await ctx.step(node.name, work, options)}`)
      if (counts()) this.#done.add(node)
      return node.name
    } catch (error) {
      see(`${node.name} stored ${error.message}, call ${error.cause?.message}`)
      if (counts()) this.#failed.set(node, ctx.id)
      throw error
    }
  }

  #noteCall(node: StepNode, key: string): number {
    const { name } = node
    if (this.#done.has(node) || this.#failed.has(node)) {
      this.violations.push(`${name} ran after its outcome was seen`)
    }
    if (this.#isMended && this.#pastRetry.has(node)) {
      this.violations.push(`A retry ran ${name}, which may have been compensated for`)
    }
    for (const [other, its] of this.#keys) {
      if ((other === name) !== (its === key)) {
        this.violations.push(`${name} has the key ${key}, and ${other} had ${its}`)
      }
    }
    this.#keys.set(name, key)
    const call = (this.calls.get(node) ?? 0) + 1
    this.calls.set(node, call)
    return call
  }
}

const isPassing = (error) => error.message === 'Passing'
const namesOf = (nodes: Node[]) => nodes.map(({ name }) => name)

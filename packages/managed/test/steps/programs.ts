// Random handlers as data, and what the manual says that each one gives and when.
import { isDeepStrictEqual } from 'node:util'
import type { Dice } from '../model/dice.js'
import { range } from '../support/harness.js'

/** The unit of the long waits. All that steps, retries and crashes take together is far less. */
export const TICK = 120_000

export type Node = { name: string } & (
  | { kind: 'step'; ms: number; failures: number; retryDelay: number; givesUp: boolean }
  /** A step that a crash may use up, so its outcome is left out of the result. */
  | { kind: 'limited'; ms: number; maxAttempts: number; fails: boolean }
  | { kind: 'sleep'; ticks: number; ms: number }
  | { kind: 'receive'; topic: string; timeout: number | undefined }
  | { kind: 'run' | 'map' | 'tolerant'; queue: string; parts: Node[] }
  | { kind: 'sequence' | 'all' | 'race' | 'any' | 'try'; parts: Node[] }
)

export interface Message {
  topic: string
  /** -1: before the job first runs. */
  tick: number
  data: string
}

export interface Outcome {
  ok: boolean
  /** If it failed, the name of the step that did. */
  value: unknown
  tick: number
}

export interface Program {
  root: Node
  messages: Message[]
  expected: Outcome
  maxWorkers: number
  /** Whether the retry at the end is of every dead job, or only of the root. */
  retriesAll: boolean
  /** From half a tick after the start until this one, there is no worker. */
  awayUntil?: number
}

/** The value of a race between parts that end in the same tick. */
class OneOf {
  constructor(readonly values: unknown[]) {}
}

/** A tie would decide which way the program goes on. */
class Undecided extends Error {}

export function randomProgram(dice: Dice): Program {
  return decidedProgram(dice, (messages) => {
    const parts = range(2 + dice.below(2)).map((n) => randomNode(dice, `n${n}`, 2, 't', messages))
    return { kind: 'sequence', name: 'root', parts }
  })
}

/** A race of waits, whose worker comes back only when all of them are over. */
export function randomAbsence(dice: Dice): Program {
  const awayUntil = 7
  const program = decidedProgram(dice, (messages) => {
    const parts = range(3).map((n) => randomNode(dice, `n${n}`, 0, `t${n}`, messages))
    return { kind: 'race', name: 'root', parts }
  })
  const { expected } = program
  if (expected.tick === 0) return randomAbsence(dice)
  return { ...program, awayUntil, expected: { ...expected, tick: awayUntil } }
}

/** Each step begins on the answer to the write of the one before, with no write of its own. */
export function plainSteps(dice: Dice): Program {
  const terms = { kind: 'step', ms: 0, failures: 0, retryDelay: 0, givesUp: false } as const
  const parts = range(3).map((n): Node => ({ ...terms, name: `n${n}` }))
  return decidedProgram(dice, () => ({ kind: 'sequence', name: 'root', parts }))
}

function decidedProgram(dice: Dice, makeRoot: (messages: Message[]) => Node): Program {
  for (;;) {
    const messages: Message[] = []
    const root = makeRoot(messages)
    messages.sort((a, b) => a.tick - b.tick)
    try {
      const expected = predict(root, 0, [...messages])
      return { root, messages, expected, maxWorkers: dice.pick([1, 8]), retriesAll: dice.oneIn(2) }
    } catch (error) {
      if (!(error instanceof Undecided)) throw error
    }
  }
}

/** A child has no `topic`. Parts that run side by side each have their own. */
function randomNode(
  dice: Dice,
  name: string,
  depth: number,
  topic: string | undefined,
  messages: Message[],
): Node {
  const parts = (count: number, topicOf: (part: string) => string | undefined) =>
    range(count).map((n) =>
      randomNode(dice, `${name}.${n}`, depth - 1, topicOf(`${name}.${n}`), messages),
    )
  const leaves = ['step', 'step', 'limited', 'sleep', 'receive', 'receive'] as const
  const branches = ['sequence', 'all', 'race', 'race', 'any', 'try', 'run', 'map'] as const
  const kind = dice.pick(dice.below(3) < depth ? branches : leaves)
  const ms = dice.pick([0, 0, 3, 10, 40])
  if (kind === 'step') {
    const failures = dice.pick([0, 0, 1, 2])
    return { kind, name, ms, failures, retryDelay: dice.pick([0, 1500]), givesUp: dice.oneIn(5) }
  }
  if (kind === 'limited') {
    return { kind, name, ms, maxAttempts: 1 + dice.below(2), fails: dice.oneIn(2) }
  }
  if (kind === 'receive' && topic) {
    messages.push({ topic, tick: dice.below(7) - 1, data: `for ${name}` })
    return { kind, name, topic, timeout: dice.pick([undefined, undefined, 0, 1, 3]) }
  }
  if (kind === 'sleep' || kind === 'receive') {
    return { kind: 'sleep', name, ticks: dice.below(4), ms }
  }
  if (kind === 'run' || kind === 'map') {
    const children = parts(kind === 'run' ? 1 : dice.below(4), () => undefined)
    const queue = dice.pick(['jobs', 'parts'])
    const isTolerant = kind === 'map' && dice.oneIn(2)
    return { kind: isTolerant ? 'tolerant' : kind, name, queue, parts: children }
  }
  if (kind === 'sequence' || kind === 'try') return { kind, name, parts: parts(2, () => topic) }
  return { kind, name, parts: parts(2 + dice.below(2), (part) => topic && part) }
}

/** The outcome of a node that begins at `tick`. It takes the messages that it receives. */
function predict(node: Node, tick: number, unread: Message[]): Outcome {
  const each = (parts: Node[]) => parts.map((part) => predict(part, tick, unread))
  const lastOf = (ends: Outcome[]) => Math.max(tick, ...ends.map((end) => end.tick))
  switch (node.kind) {
    case 'step':
      return { ok: !node.givesUp, value: node.name, tick }
    case 'limited':
      return { ok: true, value: node.name, tick }
    case 'sleep':
      return { ok: true, value: node.name, tick: tick + node.ticks }
    case 'receive': {
      const message = unread.find(({ topic }) => topic === node.topic) as Message
      const deadline = tick + (node.timeout ?? Infinity)
      if (message.tick === deadline) throw new Undecided()
      if (message.tick > deadline) return { ok: true, value: 'timed out', tick: deadline }
      unread.splice(unread.indexOf(message), 1)
      return { ok: true, value: message.data, tick: Math.max(tick, message.tick) }
    }
    case 'sequence': {
      const sofar = { ok: true, value: [] as unknown[], tick }
      for (const part of node.parts) {
        const end = predict(part, sofar.tick, unread)
        if (!end.ok) return end
        sofar.value.push(end.value)
        sofar.tick = end.tick
      }
      return sofar
    }
    case 'try': {
      const tried = predict(node.parts[0], tick, unread)
      if (tried.ok) return tried
      const end = predict(node.parts[1], tried.tick, unread)
      return end.ok ? { ...end, value: ['caught', tried.value, end.value] } : end
    }
    case 'run':
      return each(node.parts)[0]
    case 'all':
    case 'map': {
      const ends = each(node.parts)
      if (ends.some(({ ok }) => !ok)) return firstOf(ends.filter(({ ok }) => !ok))
      return { ok: true, value: ends.map(({ value }) => value), tick: lastOf(ends) }
    }
    case 'tolerant': {
      const ends = each(node.parts)
      return { ok: true, value: ends.map(({ ok, value }) => [ok, value]), tick: lastOf(ends) }
    }
    case 'race':
      return firstOf(each(node.parts))
    case 'any': {
      const ends = each(node.parts)
      if (ends.some(({ ok }) => ok)) return firstOf(ends.filter(({ ok }) => ok))
      return { ...ends[0], tick: lastOf(ends) }
    }
  }
}

function firstOf(ends: Outcome[]): Outcome {
  const tick = Math.min(...ends.map((end) => end.tick))
  const tied = ends.filter((end) => end.tick === tick)
  if (tied.some(({ ok }) => ok !== tied[0].ok)) throw new Undecided()
  return tied.length > 1
    ? { ...tied[0], value: new OneOf(tied.map(({ value }) => value)) }
    : tied[0]
}

/** Whether a value is one that was predicted. */
export function fits(value: unknown, predicted: unknown): boolean {
  if (predicted instanceof OneOf) return predicted.values.some((one) => fits(value, one))
  if (!Array.isArray(predicted) || !Array.isArray(value)) return isDeepStrictEqual(value, predicted)
  return value.length === predicted.length && value.every((one, at) => fits(one, predicted[at]))
}

/** Whether only one value fits. */
export function isExact(predicted: unknown): boolean {
  return Array.isArray(predicted) ? predicted.every(isExact) : !(predicted instanceof OneOf)
}

export function nodesOf(node: Node): Node[] {
  return [node, ...('parts' in node ? node.parts.flatMap(nodesOf) : [])]
}

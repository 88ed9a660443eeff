import { defineJob, type JobContext, type JobQueueOptions, type QueueManager } from '@pool/managed'
import { BUDGET, type Model, OverBudget, type Prompt, tokensOf } from './model.js'
import { split } from './split.js'

export interface Document {
  tenant: string
  text: string
}

export interface Digest {
  summary: string
  /** One for each part of the text, in order. */
  vectors: number[][]
}

export const documents = defineJob<Document, Digest>('documents', { group: ({ tenant }) => tenant })

// Every call of the model goes through one queue, so one limit holds over all tasks and processes.
// It is a little below the service's, which counts a call later than we do.
const withinBudget: JobQueueOptions<Prompt> = {
  cost: ({ text }) => tokensOf(text),
  fleet: { costRate: { limit: 0.9 * BUDGET.limit, interval: BUDGET.interval } },
}
export const modelCalls = defineJob<Prompt>('model', withinBudget)

// The same queue, with the type of each task's answer.
const embed = defineJob<Prompt, number[]>('model', withinBudget)
const summarise = defineJob<Prompt, string>('model', withinBudget)

const prompts = (task: Prompt['task'], texts: string[]): Prompt[] =>
  texts.map((text) => ({ task, text }))

/** Its children take its tenant's group, so tenants share the budget fairly. A cancel reaches them too. */
async function digest({ text }: Document, ctx: JobContext): Promise<Digest> {
  // As a step, the parts stay the same if a deploy changes `split` while the document waits.
  const parts = await ctx.step('split', () => split(text))
  const [vectors, summary] = await Promise.all([
    ctx.map('embed', embed, prompts('embed', parts)),
    summariseAll(parts, ctx),
  ])
  return { summary, vectors }
}

/** Summarises the parts, and then their summaries, until one is left. */
async function summariseAll(parts: string[], ctx: JobContext): Promise<string> {
  for (let round = 1, texts = parts; ; round++) {
    const summaries = await ctx.map(`summarise ${round}`, summarise, prompts('summarise', texts))
    if (summaries.length <= 1) return summaries[0] ?? ''
    texts = await ctx.step(`join ${round}`, () => split(summaries.join(' ')))
  }
}

export async function startWorkers(manager: QueueManager, model: Model): Promise<void> {
  await manager.createJobQueue(documents, digest)
  const calls = await manager.createJobQueue(modelCalls, async (prompt, ctx) => {
    try {
      return await model(prompt, ctx.group ?? 'nobody', ctx.signal)
    } catch (error) {
      if (!(error instanceof OverBudget)) throw error
      await calls.fleet.pauseFor(error.retryAfter)
      return ctx.retry({ delay: 0 })
    }
  })
}

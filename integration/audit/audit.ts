import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import type { Actor } from './actor.js'
import { Cast } from './cast.js'
import { kill, otherFaults, type Scene } from './faults.js'
import { wrongKeys } from './keys.js'
import { type Plant, plant } from './plant.js'
import { Random } from './random.js'
import { STAGES, type StoreName } from './stages/index.js'
import type { Totals } from './tally.js'

export interface AuditOptions {
  readonly seed: string
  readonly kills: number
  /** How often each of the other faults happens. */
  readonly faults: number
  readonly plants: readonly Plant[]
  readonly signal: AbortSignal
  onProgress(done: number, total: number): void
}

export interface Findings extends Totals {
  readonly store: StoreName
  /** How often each fault was carried out. */
  readonly faults: Readonly<Record<string, number>>
  /** The unique keys that disagreed with the items at any check. */
  readonly wrongKeys: readonly string[]
  /** How many waiting and delayed items those checks saw. */
  readonly keysChecked: number
  /** No item deserves the dead list: a handler's failures here are rare and by chance. */
  readonly dead: number
}

export function passed({ lost, unexpected, wrongKeys, dead }: Findings): boolean {
  return lost.length + unexpected.length + wrongKeys.length + dead === 0
}

/** Runs the faults against one store, lets its queues drain, and counts. */
export async function audit(store: StoreName, options: AuditOptions): Promise<Findings> {
  const directory = mkdtempSync(join(tmpdir(), 'pool-audit-'))
  try {
    const stage = await STAGES[store](directory)
    const cast = new Cast(stage, options.seed, directory, options.signal)
    const wrong = new Set<string>()
    let keysChecked = 0
    // Redis frees every key whenever the queue is empty, so a check at the end alone would be blind.
    const checkKeys = async (): Promise<void> => {
      const snapshot = await stage.readKeys()
      keysChecked += snapshot.entries.length
      for (const key of wrongKeys(snapshot)) wrong.add(key)
    }
    try {
      await plant(options.plants, stage, directory, cast.tally)
      await checkKeys()
      cast.start()
      const random = new Random(`${options.seed}/${store}`)
      const faults = await runFaults({ cast, stage, random, checkKeys }, options)
      const { dead, takenKeys } = await drain(cast)
      await checkKeys()
      const keys = { wrongKeys: [...wrong, ...takenKeys], keysChecked }
      return { store, faults, ...cast.tally.totals, ...keys, dead }
    } finally {
      await cast.dismiss()
      await stage.stop()
    }
  } finally {
    rmSync(directory, { recursive: true, force: true })
  }
}

async function runFaults(scene: Scene, options: AuditOptions): Promise<Record<string, number>> {
  const plan = scene.random.shuffle(
    Object.entries({ kill, ...otherFaults(scene.stage) }).flatMap((fault) =>
      Array.from({ length: fault[1] === kill ? options.kills : options.faults }, () => fault),
    ),
  )
  const done: Record<string, number> = {}
  for (const [index, [name, fault]] of plan.entries()) {
    await fault(scene).catch((cause: unknown) => {
      throw new Error(`Fault ${index + 1} of ${plan.length}, ${name}, did not end well`, { cause })
    })
    done[name] = (done[name] ?? 0) + 1
    options.onProgress(index + 1, plan.length)
  }
  return done
}

/** The consumers that are left must empty the queues with no `flush` to prod them. */
async function drain(cast: Cast): Promise<{ dead: number; takenKeys: string[] }> {
  await cast.working(cast.actors)
  await Promise.all(cast.actors.map((actor) => cast.ask(actor, 'stopPushing')))
  const witness = cast.actors[0] as Actor
  let dead = 0
  await cast.until('the queues are empty', async () => {
    const stats = await cast.ask(witness, 'stats')
    dead = stats.dead
    return stats.waiting + stats.delayed + stats.active === 0
  })
  const takenKeys = await cast.ask(witness, 'takenKeys')
  await Promise.all(cast.actors.map((actor) => cast.shutDown(actor)))
  return { dead, takenKeys }
}

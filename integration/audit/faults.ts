import { setTimeout as sleep } from 'node:timers/promises'
import type { Actor } from './actor.js'
import type { Cast } from './cast.js'
import { LEASE_TIME } from './queues.js'
import type { Random } from './random.js'
import type { Stage } from './stages/stage.js'

/** What a fault has to work with. */
export interface Scene {
  readonly cast: Cast
  readonly stage: Stage
  readonly random: Random
  /** Compares the unique keys with the items. On LevelDB, no process may be running. */
  checkKeys(): Promise<void>
}

export type Fault = (scene: Scene) => Promise<void>

/** `kill -9`, mostly of a process at work, and at times of one that is opening its queues. */
export const kill: Fault = async (scene) => {
  const { cast, random } = scene
  const victim = random.pick(cast.actors)
  if (random.oneIn(8)) await cast.ask(victim, 'hello')
  else await cast.working([victim])
  await random.pause(random.oneIn(2) ? 50 : 400)
  await cast.kill(victim)
  await succeed(victim, scene)
}

/** A shutdown that gives the handlers no time. The process must end by itself. */
const shutdown: Fault = async (scene) => {
  const { cast, random } = scene
  const leaver = random.pick(cast.actors)
  await cast.working([leaver])
  await random.pause(400)
  await cast.shutDown(leaver)
  await succeed(leaver, scene)
}

/** Stops a consumer inside a handler until its lease is long gone. It then gives stale outcomes. */
const freeze: Fault = async ({ cast, random }) => {
  const sleeper = random.pick(cast.consumers)
  const others = cast.consumers.filter((actor) => actor !== sleeper)
  const held = await cast.ask(sleeper, 'hold')
  sleeper.signal('SIGSTOP')
  await sleep(LEASE_TIME * 1.5)
  if (others.length > 0) {
    await cast.until(`others have handled the items of ${sleeper.name}`, () => {
      for (const actor of others) actor.catchUp()
      return held.every((id) => cast.tally.wasHandled(id))
    })
  }
  sleeper.signal('SIGCONT')
  await cast.ask(sleeper, 'release')
  await cast.working([sleeper])
}

async function succeed(actor: Actor, { cast, checkKeys }: Scene): Promise<void> {
  await checkKeys()
  cast.replace(actor)
}

/** The faults other than a kill that this store can suffer, by name. */
export function otherFaults(stage: Stage): Record<string, Fault> {
  const faults: Record<string, Fault> = { freeze, shutdown }
  for (const [name, disturb] of Object.entries(stage.disturbances)) {
    faults[name] = async ({ cast, random, checkKeys }) => {
      await cast.working(cast.actors)
      await random.pause(100)
      await disturb(random)
      // The same processes must go on unaided. Otherwise the next kill would hide one that is stuck.
      await cast.working(cast.actors)
      await checkKeys()
    }
  }
  return faults
}

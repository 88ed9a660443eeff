// The file in which the holder names itself, so that others know whom they wait for.
import { readFileSync, rmSync, statSync, utimesSync, writeFileSync } from 'node:fs'
import { hostname } from 'node:os'
import { join } from 'node:path'
import { StoreError } from '../../../base/errors.js'
import { lockedError } from '../level/errors.js'
import { type Owned, type OwnerOptions, openAsOwner } from '../level/ownership.js'
import { KEEPALIVE_INTERVAL } from './protocol.js'

const NAME = 'pool.holder'

/** It outlives a holder that is killed. */
export interface HolderFile {
  readonly member: string
  readonly pid: number
  readonly host: string
  /** Changes while the holder is busy opening the database. */
  readonly touchedAt: number
}

export function readHolder(path: string): HolderFile | undefined {
  try {
    const file = join(path, NAME)
    return { ...JSON.parse(readFileSync(file, 'utf8')), touchedAt: statSync(file).mtimeMs }
  } catch {
    return undefined
  }
}

/** Opens the database, as one who will serve others. Its `unlock` removes the file too. */
export async function openAsHolder(
  path: string,
  member: string,
  options: OwnerOptions,
): Promise<Owned> {
  const file = join(path, NAME)
  const withdraw = (): void => {
    if (readHolder(path)?.member === member) attempt(() => rmSync(file))
  }
  const announce = (): void =>
    attempt(() => {
      // Another user's file can be removed, but not written.
      rmSync(file, { force: true })
      writeFileSync(file, JSON.stringify({ member, pid: process.pid, host: hostname() }))
    })
  let keepalive: NodeJS.Timeout | undefined
  const onLocked = (): void => {
    // A holder in another container has only LevelDB's lock, which we have yet to try.
    const former = readHolder(path)
    if (former && former.host !== hostname()) return
    announce()
    keepalive = setInterval(
      () => attempt(() => utimesSync(file, new Date(), new Date())),
      KEEPALIVE_INTERVAL,
    )
  }
  try {
    const owned = await openAsOwner(path, { ...options, onLocked })
    if (options.movable && !owned.isMovable) withdraw()
    else if (readHolder(path)?.member !== member) announce()
    return {
      ...owned,
      unlock() {
        withdraw()
        return owned.unlock()
      },
    }
  } catch (error) {
    withdraw()
    throw error
  } finally {
    clearInterval(keepalive)
  }
}

/** Says why a call got no answer. */
export function silenceError(path: string, timeout: number, wasServed: boolean): StoreError {
  const holder = readHolder(path)
  const isHere = holder?.host === hostname()
  if (!holder || !(wasServed || (isHere && isRunning(holder.pid)))) return lockedError(path)
  return new StoreError(
    'ERR_STORE_UNAVAILABLE',
    `Process ${holder.pid}${isHere ? '' : ` of ${holder.host}`} holds the queue directory ${path}, and has not answered for ${timeout} ms. It may be stopped: continue it or end it.`,
  )
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0)
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM'
  }
}

/** The file only informs, so a full disk must not fail an open or a close through it. */
function attempt(change: () => void): void {
  try {
    change()
  } catch {}
}

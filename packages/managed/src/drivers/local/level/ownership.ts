import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { StoreError } from '../../../base/errors.js'
import { removeClosingNote, writeClosingNote } from './closing-note.js'
import { Database } from './database.js'
import { damageError, lockedError, warn } from './errors.js'
import { type Findings, inspect } from './inspect.js'
import { lockDirectory, NO_LOCK, type Unlock, withLevelLock } from './owner-lock.js'

/** A database that was locked and checked before it was opened. */
export interface Owned {
  readonly database: Database
  /** Whether another thread may open it too. */
  readonly isMovable: boolean
  readonly unlock: Unlock
}

/** The terms of {@link openAsOwner}. */
export interface OwnerOptions {
  /** Lets another thread of this process take it over, if the system's locks allow that. */
  readonly movable?: boolean
  /** The last owner has only just gone, so its tables were verified when that opened them. */
  readonly trustsTables?: boolean
  /** Is called before the files are read, which may take long. */
  readonly onLocked?: () => void
}

export async function openAsOwner(path: string, options: OwnerOptions = {}): Promise<Owned> {
  const unlock = await lockDirectory(path)
  try {
    options.onLocked?.()
    let findings = await inspect(path, options.trustsTables)
    if (findings.damage.length + findings.foreign.length > 0) {
      // Files look damaged while they are written, and an owner may hold LevelDB's lock alone.
      findings = await withLevelLock(path, () => inspect(path))
      refuseIfUnsafe(path, findings)
    }
    const isMovable = options.movable === true && unlock !== NO_LOCK
    const database = await Database.open(path, { multithreading: isMovable })
    if (!existsSync(join(path, 'CURRENT'))) {
      // Another thread still has a deleted directory open under this path, and we were given that.
      await database.close()
      throw lockedError(path)
    }
    for (const name of findings.unfinished) {
      warn(
        `${join(path, name)} ends in an unfinished write, which was dropped. No push that resolved is in it, unless this is an incomplete copy or the power failed under sync: false.`,
      )
    }
    await removeClosingNote(path).catch(() => {})
    return { database, isMovable, unlock }
  } catch (error) {
    await unlock()
    throw error
  }
}

export async function closeInOrder(database: Database): Promise<void> {
  await database.close()
  // Without the note the directory is as after a crash, which is no reason to fail a shutdown.
  if (!database.mayBeTorn) await writeClosingNote(database.path).catch(() => {})
}

function refuseIfUnsafe(path: string, { damage, foreign }: Findings): void {
  if (damage.length > 0) throw damageError(path, damage.slice(0, 5).join('; '))
  if (foreign.length > 0) {
    throw new StoreError(
      'ERR_STORE_FORMAT',
      `${path} holds files that LevelDB would take for its own and delete: ${foreign.slice(0, 5).join(', ')}. Nothing was changed. Move them, or choose another dataDir.`,
    )
  }
}

import { join } from 'node:path'
import { StoreError } from '../../../base/errors.js'
import { removeClosingNote, writeClosingNote } from './closing-note.js'
import { Database } from './database.js'
import { damageError, warn } from './errors.js'
import { type Findings, inspect } from './inspect.js'
import { lockDirectory, withLevelLock } from './owner-lock.js'

/** A database that was locked and checked before it was opened. */
export interface Owned {
  readonly database: Database
  close(): Promise<void>
}

export async function openAsOwner(path: string): Promise<Owned> {
  const unlock = await lockDirectory(path)
  try {
    let findings = await inspect(path)
    if (findings.damage.length + findings.foreign.length > 0) {
      // Files look damaged while they are written, and an owner may hold LevelDB's lock alone.
      findings = await withLevelLock(path, () => inspect(path))
      refuseIfUnsafe(path, findings)
    }
    const database = await Database.open(path)
    for (const name of findings.unfinished) {
      warn(
        `${join(path, name)} ends in an unfinished write, which was dropped. No push that resolved is in it, unless this is an incomplete copy or the power failed under sync: false.`,
      )
    }
    await removeClosingNote(path).catch(() => {})
    return { database, close: () => closeInOrder(database).finally(unlock) }
  } catch (error) {
    await unlock()
    throw error
  }
}

async function closeInOrder(database: Database): Promise<void> {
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

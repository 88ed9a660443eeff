import { existsSync } from 'node:fs'
import { copyFile, mkdir, open, readdir, realpath, rename, rm } from 'node:fs/promises'
import { basename, join } from 'node:path'
import { StoreError } from '../../../../base/errors.js'
import { formatError, unescapeName } from '../../../common/format.js'
import { sortByName } from '../../../common/records.js'
import { CLOSING_NOTE, writeClosingNote } from '../closing-note.js'
import { Database } from '../database.js'
import { levelError } from '../errors.js'
import { numberedFiles, REPAIRED } from '../files/names.js'
import { holdsDatabase, inspect } from '../inspect.js'
import { ANSWERS, FORMAT, LAST_WRITE } from '../layout.js'
import { OLD_KEYS, OLD_VERSION } from '../migrations/index.js'
import { lockDirectory, withLevelLock } from '../owner-lock.js'
import { type RepairedQueue, repairQueue } from './queue.js'
import { Salvage } from './salvage.js'

/** What {@link repairLevelStore} did. */
export interface RepairReport {
  /** The directory that holds the files as they were. */
  readonly copy: string
  /** What was wrong with the files. Items in a part that was lost may be in no queue's count. */
  readonly damage: readonly string[]
  /** The queues that were found, sorted by name. */
  readonly queues: readonly RepairedQueue[]
}

/** The subdirectory in which the new database is made. */
const UNDER_REPAIR = 'repair.tmp'

const PRIVATE = { mode: 0o700 }

/**
 * Copies a LevelDB directory, and then rebuilds it from all that can still be read. Items that were
 * active wait again, and one whose acknowledgement was lost comes again. A flipped bit is corrected.
 * If it is interrupted, call it again.
 *
 * @throws `StoreError`: `ERR_STORE_LOCKED` while the directory is open, `ERR_STORE_FORMAT` if it is
 * not a queue directory that this release knows, or `ERR_STORE_UNAVAILABLE`.
 */
export async function repairLevelStore(options: {
  /** The database's directory. */
  readonly dataDir: string
}): Promise<RepairReport> {
  try {
    const path = await realpath(options.dataDir)
    const unlock = await lockDirectory(path)
    return await withLevelLock(path, () => repair(path)).finally(unlock)
  } catch (error) {
    throw levelError(options.dataDir, error)
  }
}

async function repair(path: string): Promise<RepairReport> {
  if (existsSync(join(path, REPAIRED))) await install(path, await Salvage.read(path))
  const { damage } = await inspect(path)
  const salvage = await Salvage.read(path)
  const names = queueNames(path, salvage)
  if (names.size === 0 && damage.length === 0 && !(await holdsDatabase(path))) {
    throw new StoreError('ERR_STORE_FORMAT', `${path} holds no queues. Nothing was changed.`)
  }
  // With no MANIFEST to go by, the inspection stopped short of the other files.
  for (const name of damage.length > 0 ? salvage.unreadable : []) {
    if (!damage.some((told) => told.startsWith(name))) damage.push(`${name} cannot be read whole`)
  }
  const copy = await keepCopy(path)
  const queues = await build(join(path, UNDER_REPAIR), salvage, names, damage)
  await rename(join(path, UNDER_REPAIR), join(path, REPAIRED))
  await flush(path)
  await install(path, salvage)
  return { copy, damage, queues }
}

/** The escaped names of the queues. It refuses data that is not ours to rewrite. */
function queueNames(path: string, salvage: Salvage): Set<string> {
  const { version } = salvage
  if (version !== undefined && version !== FORMAT && version !== OLD_VERSION) {
    throw formatError(`The queue directory ${path}`, version)
  }
  const names = new Set<string>()
  for (const key of salvage.keys()) {
    const name = (/^(?:queue|q)\/([^/]+)/.exec(key) ?? OLD_KEYS.exec(key))?.[1]
    if (name !== undefined) names.add(name)
    else if (version === undefined && key !== LAST_WRITE && !key.startsWith(ANSWERS)) {
      const message = `${path} holds another program's LevelDB database. Nothing was changed.`
      throw new StoreError('ERR_STORE_FORMAT', message)
    }
  }
  return names
}

/** Beside the directory, or inside it if its parent is read-only. */
async function keepCopy(path: string): Promise<string> {
  const beside = `${path}.before-repair-${new Date().toISOString().replace(/[-:.]/g, '')}`
  const inside = join(path, basename(beside))
  const copy = await mkdir(beside, PRIVATE).then(
    () => beside,
    () => mkdir(inside, PRIVATE).then(() => inside),
  )
  for (const entry of await readdir(path, { withFileTypes: true })) {
    // To read LOCK would drop the lock.
    if (entry.isFile() && entry.name !== 'LOCK') await copyInto(copy, path, entry.name)
  }
  await flush(copy)
  return copy
}

async function build(
  path: string,
  salvage: Salvage,
  names: Set<string>,
  damage: string[],
): Promise<RepairedQueue[]> {
  await rm(path, { recursive: true, force: true })
  const database = await Database.open(path)
  const queues: RepairedQueue[] = []
  try {
    await database.run(async () => {
      await salvage.copyTo(database)
      database.put('version', FORMAT)
    })
    for (const name of names) queues.push(await repairQueue(database, unescapeName(name), damage))
  } finally {
    await database.close()
  }
  await writeClosingNote(path)
  return sortByName(queues)
}

/** It can be repeated from any point: the new database stays whole, and marks the work as undone. */
async function install(path: string, old: Salvage): Promise<void> {
  const ready = join(path, REPAIRED)
  for (const { name } of old.files) await rm(join(path, name))
  const numbered = (await numberedFiles(ready)).map(({ name }) => name)
  for (const name of [...numbered, CLOSING_NOTE, 'CURRENT']) await copyInto(path, ready, name)
  await flush(path)
  await rename(ready, join(path, UNDER_REPAIR))
  await rm(join(path, UNDER_REPAIR), { recursive: true })
}

async function copyInto(target: string, source: string, name: string): Promise<void> {
  await copyFile(join(source, name), join(target, name))
  await flush(join(target, name))
}

/** Waits until a file, or a directory's list of them, is on the disk. */
async function flush(path: string): Promise<void> {
  // Windows flushes neither a directory nor a file that is open for reading.
  if (process.platform === 'win32') return
  const handle = await open(path, 'r')
  await handle.sync().finally(() => handle.close())
}

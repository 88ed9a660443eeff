import { once } from 'node:events'
import { constants, existsSync } from 'node:fs'
import { mkdtemp, open, rm, stat, symlink } from 'node:fs/promises'
import { createServer, type Server } from 'node:net'
import { join } from 'node:path'
import { loadLevel } from './addon.js'
import { lockedError } from './errors.js'

/** Gives a lock up. */
export type Unlock = () => Promise<void>

/** What {@link lockDirectory} gives where the system has no such lock. */
export const NO_LOCK: Unlock = async () => {}

/** The flag of `open` on macOS that takes an exclusive `flock`. Node does not name it. */
const O_EXLOCK = 0x20

/** Versions of Node pad a shorter address differently, and would not meet each other's lock. */
const ADDRESS_LENGTH = 108

/**
 * Makes the caller the only owner of a directory, until it unlocks or its process ends.
 *
 * LevelDB's own lock is a POSIX record lock, which a process loses when it closes any descriptor of
 * that file, as a backup or a second attempt to open does. This one belongs to a single descriptor.
 */
export async function lockDirectory(path: string): Promise<Unlock> {
  try {
    if (process.platform === 'linux') return await bindAbstractSocket(path)
    if (process.platform === 'win32') return await bindNamedPipe(path)
    if (process.platform !== 'darwin') return NO_LOCK
    const directory = await open(path, constants.O_RDONLY | constants.O_NONBLOCK | O_EXLOCK)
    return () => directory.close()
  } catch (error) {
    const { code, syscall } = error as NodeJS.ErrnoException
    // It is not given as the cause, since the socket's address in it begins with a NUL.
    if (code === 'EADDRINUSE' || code === 'EAGAIN') throw lockedError(path)
    if (syscall !== 'listen' && code !== 'ENOTSUP') throw error
    // LevelDB's own lock still keeps others out.
    return NO_LOCK
  }
}

/** Such a socket has no file, so it leaves nothing stale behind, and nothing that a backup meets. */
async function bindAbstractSocket(path: string): Promise<Unlock> {
  // While it is open, no other directory can get its inode number, even if this one is deleted.
  const directory = await open(path, 'r')
  try {
    const { dev, ino } = await directory.stat({ bigint: true })
    const address = `\0pool-queues:${dev}:${ino}:`.padEnd(ADDRESS_LENGTH, '.')
    const server = await occupy(address)
    return async () => {
      server.close()
      await directory.close()
    }
  } catch (error) {
    await directory.close()
    throw error
  }
}

async function bindNamedPipe(path: string): Promise<Unlock> {
  const { dev, ino } = await stat(path, { bigint: true })
  const server = await occupy(`\\\\.\\pipe\\pool-queues-lock-${dev}-${ino}`)
  return async () => void server.close()
}

async function occupy(address: string): Promise<Server> {
  const server = createServer((socket) => socket.destroy()).unref()
  // Without `exclusive`, the workers of a `node:cluster` would all share it.
  await once(server.listen({ path: address, exclusive: true }), 'listening')
  return server.on('error', () => {})
}

/**
 * Runs `work` under LevelDB's own lock, without letting LevelDB into the directory. That keeps out
 * those whom {@link lockDirectory} does not: other programs, and other network namespaces.
 * `work` must not open the file LOCK.
 */
export async function withLevelLock<R>(path: string, work: () => Promise<R>): Promise<R> {
  const file = join(path, 'LOCK')
  if (!existsSync(file)) return work()
  if (process.platform === 'win32') {
    const handle = await open(file, 'r+').catch((error) => Promise.reject(lockedError(path, error)))
    return work().finally(() => handle.close())
  }
  // An empty database, whose lock file is the real one.
  const Level = await loadLevel()
  const scratch = await mkdtemp(join(path, 'lock.tmp-'))
  try {
    await symlink(file, join(scratch, 'LOCK'))
    const level = new Level(scratch)
    await level.open()
    return await work().finally(() => level.close())
  } finally {
    await rm(scratch, { recursive: true, force: true })
  }
}

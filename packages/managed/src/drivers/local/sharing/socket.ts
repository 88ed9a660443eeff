import { once } from 'node:events'
import { rmSync } from 'node:fs'
import { chmod, chown, mkdir, mkdtemp, open, rename, rm, stat, symlink } from 'node:fs/promises'
import { connect, createServer, type Server, type Socket } from 'node:net'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { readHolder } from './holder-file.js'

const NAME = 'pool.sock'

/** A socket's path has 104 bytes on macOS and 108 on Linux. Node cuts or refuses a longer one. */
const MAX_PATH_BYTES = 100

const isWindows = process.platform === 'win32'

/** Listens for those who may write the directory. Only the holder may. Gives the way to stop. */
export async function listen(
  path: string,
  member: string,
  accept: (socket: Socket) => void,
): Promise<() => void> {
  const server = createServer(accept)
  try {
    // A pipe can be written only by its maker's user and by administrators.
    if (isWindows) await bind(server, pipeOf(member))
    else await bindInDirectory(server, path)
  } catch (error) {
    server.close()
    throw error
  }
  server.on('error', () => {})
  return () => {
    server.close()
    removeSocket(path)
  }
}

export function removeSocket(path: string): void {
  rmSync(join(path, NAME), { force: true })
}

/** Undefined if no one listens. */
export async function connectToHolder(path: string): Promise<Socket | undefined> {
  const dial = async (address: string): Promise<Socket> => {
    const socket = connect(address)
    await once(socket, 'connect')
    return socket.on('error', () => {})
  }
  try {
    if (!isWindows) return await withShortPath(path, dial)
    return await dial(pipeOf(readHolder(path)?.member ?? ''))
  } catch (error) {
    const { code = '' } = error as NodeJS.ErrnoException
    if (['ENOENT', 'ECONNREFUSED', 'ECONNRESET', 'EAGAIN'].includes(code)) return undefined
    throw error
  }
}

function pipeOf(member: string): string {
  return `\\\\.\\pipe\\pool-queues-${member}`
}

async function bind(server: Server, address: string): Promise<void> {
  await once(server.listen({ path: address, exclusive: true }), 'listening')
}

/** It is made where no one else can reach it, and moved into place once it has its permissions. */
async function bindInDirectory(server: Server, path: string): Promise<void> {
  const staging = join(path, `${NAME}.tmp`)
  const socket = join(staging, NAME)
  await rm(staging, { recursive: true, force: true })
  await mkdir(staging, { mode: 0o700 })
  try {
    // A server that closes deletes the path that it was bound to. Through a descriptor that has been
    // reused by then, that could be a file of another directory. So the name is one that none has.
    const draft = `${NAME}.new`
    await withShortPath(staging, (address) => bind(server, address), draft)
    await rename(join(staging, draft), socket)
    await permitWriters(socket, path)
    await rename(socket, join(path, NAME))
  } finally {
    await rm(staging, { recursive: true, force: true })
  }
}

/** To connect takes the permission to write the socket, so it gets that of the directory. */
async function permitWriters(socket: string, path: string): Promise<void> {
  const { uid, gid, mode } = await stat(path)
  // Only root may give a file away, and only a member of a group may give it to that.
  await chown(socket, uid, gid).catch(() => chown(socket, -1, gid).catch(() => {}))
  const hasGroup = (await stat(socket)).gid === gid
  const forOthers = mode & 0o002 ? 0o006 : 0
  const forGroup = mode & 0o020 && (hasGroup || forOthers) ? 0o060 : 0
  await chmod(socket, 0o600 | forGroup | forOthers)
}

async function withShortPath<R>(
  directory: string,
  use: (address: string) => Promise<R>,
  name = NAME,
): Promise<R> {
  const address = join(directory, name)
  if (Buffer.byteLength(address) <= MAX_PATH_BYTES) return use(address)
  if (process.platform === 'linux') {
    const handle = await open(directory, 'r')
    return use(`/proc/self/fd/${handle.fd}/${name}`).finally(() => handle.close())
  }
  const links = await mkdtemp(join(tmpdir(), 'pool-'))
  try {
    await symlink(directory, join(links, 'd'))
    return await use(join(links, 'd', name))
  } finally {
    await rm(links, { recursive: true, force: true })
  }
}

import { mkdir, realpath } from 'node:fs/promises'
import { dirname } from 'node:path'
import { openDriverHandle } from '../../common/handle.js'
import { type Share, Shared } from '../../common/shared.js'
import type { Driver } from '../../contract/queue.js'
import { Directory } from './directory.js'
import { levelError } from './errors.js'
import { holdsDatabase } from './inspect.js'

// By real path, since a directory has one owner.
const directories = new Shared<string, Directory>()

/**
 * Keeps queues in the LevelDB database at an absolute path. Pushes wait for the disk, or with `sync`
 * all writes or none.
 */
export function levelDriver(path: string, sync?: boolean): Driver {
  const level = sync === undefined ? 'pushes' : sync ? 'all' : 'none'
  return {
    type: 'level',
    async open(name, options) {
      const { resource, release } = await acquire(path)
      try {
        return openDriverHandle(name, await resource.openQueue(name, options, level), release)
      } catch (error) {
        await release()
        throw error
      }
    },
    async list() {
      if (!(await holdsDatabase(path))) return []
      const { resource, release } = await acquire(path)
      return resource.list().finally(release)
    },
  }
}

async function acquire(path: string): Promise<Share<Directory>> {
  try {
    await mkdir(dirname(path), { recursive: true })
    await mkdir(path, { recursive: true, mode: 0o700 })
    const real = await realpath(path)
    return await directories.acquire(real, () => Directory.open(real))
  } catch (error) {
    throw levelError(path, error)
  }
}

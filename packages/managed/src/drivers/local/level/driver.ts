import { mkdir, realpath } from 'node:fs/promises'
import { dirname } from 'node:path'
import { inBackground } from '../../../base/background.js'
import { openDriverHandle } from '../../common/handle.js'
import { type Share, Shared } from '../../common/shared.js'
import type { Driver } from '../../contract/queue.js'
import { Member } from '../sharing/member.js'
import { levelError } from './errors.js'
import { holdsDatabase } from './inspect.js'

// By real path, so that all spellings share one.
const members = new Shared<string, Member>()

/**
 * Keeps queues in the LevelDB database at an absolute path. Users' changes wait for the disk, or with `sync`
 * all writes or none. A call fails if the process that holds the database is silent for `timeout`.
 */
export function levelDriver(path: string, sync?: boolean, timeout = 5000): Driver {
  const level = sync === undefined ? 'pushes' : sync ? 'all' : 'none'
  return {
    type: 'level',
    async open(name, options) {
      const { resource, release } = await acquire(path)
      try {
        const { queue, detach } = await resource.open({ name, options, sync: level, timeout })
        return openDriverHandle(name, queue, () => {
          detach()
          return release()
        })
      } catch (error) {
        await release()
        throw error
      }
    },
    async list() {
      if (!(await holdsDatabase(path))) return []
      const { resource, release } = await acquire(path)
      return resource.list(timeout).finally(release)
    },
  }
}

async function acquire(path: string): Promise<Share<Member>> {
  try {
    await mkdir(dirname(path), { recursive: true })
    await mkdir(path, { recursive: true, mode: 0o700 })
    const real = await realpath(path)
    return await members.acquire(real, () => inBackground(() => Member.join(real)))
  } catch (error) {
    throw levelError(path, error)
  }
}

import { mkdir, readdir, rm, writeFile } from 'node:fs/promises'
import { join } from 'node:path'

/**
 * Keeps other runs out until it is given up, or this process ends. Processes can share a queue, but
 * not the journal. Each run leaves its pid before it looks for others, so two cannot both miss.
 */
export async function lock(directory: string): Promise<() => Promise<void>> {
  const own = join(directory, String(process.pid))
  await mkdir(directory, { recursive: true })
  await writeFile(own, '')
  for (const pid of (await readdir(directory)).map(Number)) {
    if (!(pid > 0) || pid === process.pid) continue
    const file = join(directory, String(pid))
    if (isRunning(pid)) {
      await rm(own)
      throw new Error(`another run is indexing this directory. If not, delete ${file}`)
    }
    await rm(file, { force: true })
  }
  return () => rm(own, { force: true })
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0)
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM'
  }
}

// A log that was cut short looks like that of a killed process. So an owner that closes in good
// order notes how long its logs are, and the next can tell.
import { open, readFile, rm, writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { numberedFiles } from './files/names.js'

export const CLOSING_NOTE = 'CLOSED'

export async function writeClosingNote(path: string): Promise<void> {
  let text = ''
  for (const { name, kind, number } of await numberedFiles(path)) {
    if (kind !== 'log') continue
    const log = await open(join(path, name), 'r+')
    try {
      // Or a power loss could keep the note, and not all that it speaks of.
      await log.datasync()
      text += `${number} ${(await log.stat()).size}\n`
    } finally {
      await log.close()
    }
  }
  await writeFile(join(path, CLOSING_NOTE), text)
}

/** The size of each log, by its number. Empty if the last owner left no such note. */
export async function readClosingNote(path: string): Promise<Map<number, number>> {
  const text = await readFile(join(path, CLOSING_NOTE), 'latin1').catch(() => '')
  const lines = text.matchAll(/^(\d+) (\d+)\n/gm)
  return new Map(Array.from(lines, ([, number, size]) => [Number(number), Number(size)]))
}

export function removeClosingNote(path: string): Promise<void> {
  return rm(join(path, CLOSING_NOTE), { force: true })
}

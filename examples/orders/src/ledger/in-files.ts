import { mkdir, readdir, readFile, writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import type { Entry, Ledger } from './ledger.js'

/** A file for each entry. It is named by the step's key, so a second try writes the same file. */
export async function ledgerInFiles(directory: string): Promise<Ledger> {
  await mkdir(directory, { recursive: true })
  const read = async (name: string): Promise<Entry> =>
    JSON.parse(await readFile(join(directory, name), 'utf8'))
  return {
    record: (entry, { idempotencyKey }) =>
      writeFile(join(directory, encodeURIComponent(idempotencyKey)), JSON.stringify(entry)),
    async amountsOf(order) {
      const entries = await Promise.all((await readdir(directory)).map(read))
      return entries
        .filter((entry) => entry.order === order)
        .map(({ cents }) => cents)
        .sort((a, b) => b - a)
    },
    close: async () => {},
  }
}

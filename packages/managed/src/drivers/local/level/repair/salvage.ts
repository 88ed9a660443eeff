import { readFile } from 'node:fs/promises'
import { join } from 'node:path'
import type { Database } from '../database.js'
import { type Change, LevelFile } from '../files/file.js'
import { changesOfRecord, readLog } from '../files/log.js'
import { type NumberedFile, numberedFiles, UNRECORDED_FILES } from '../files/names.js'
import { changesOfTable } from '../files/table.js'

/**
 * What can be read of a directory's logs and tables, with no help from its MANIFEST or from LevelDB.
 * LevelDB's own repair verifies no table, and drops up to 32 kB of a log for one bad byte.
 */
export class Salvage {
  /** The files that are the database's, readable or not. */
  readonly files: NumberedFile[] = []
  /** Those of which a part cannot be read. */
  readonly unreadable: string[] = []
  readonly #path: string
  /** For each key, the sequence of its latest change. Values are read again, to bound memory. */
  readonly #latest = new Map<string, number>()
  #version: string | undefined

  static async read(path: string): Promise<Salvage> {
    const salvage = new Salvage(path)
    let highest = 0
    for (const file of await numberedFiles(path)) {
      if (!file.wellFormed) continue
      const content = await salvage.#load(file)
      const hasData = salvage.#note(changesOf(file, content))
      // Anything else is a user's, such as 20261225.log.
      if (!hasData && file.kind !== 'manifest' && file.number > highest + UNRECORDED_FILES) continue
      highest = file.number
      salvage.files.push(file)
      if (content.unreadable.length > 0) salvage.unreadable.push(file.name)
    }
    return salvage
  }

  private constructor(path: string) {
    this.#path = path
  }

  get version(): string | undefined {
    return this.#version
  }

  keys(): Iterable<string> {
    return this.#latest.keys()
  }

  /** Writes the latest value of each key. Call it from a transaction of that database. */
  async copyTo(database: Database): Promise<void> {
    for (const file of this.files) {
      for (const { key, sequence, value } of changesOf(file, await this.#load(file))) {
        if (value === undefined || this.#latest.get(key) !== sequence) continue
        database.put(key, value.toString())
      }
      await database.commit()
    }
  }

  #note(changes: Iterable<Change>): boolean {
    let any = false
    for (const { key, sequence, value } of changes) {
      any = true
      if (sequence <= (this.#latest.get(key) ?? -1)) continue
      this.#latest.set(key, sequence)
      if (key === 'version') this.#version = value?.toString()
    }
    return any
  }

  async #load({ name }: NumberedFile): Promise<LevelFile> {
    return new LevelFile(await readFile(join(this.#path, name)))
  }
}

function* changesOf({ kind }: NumberedFile, content: LevelFile): Generator<Change> {
  try {
    if (kind === 'table') yield* changesOfTable(content)
    if (kind === 'log')
      for (const record of readLog(content).records) yield* changesOfRecord(record)
  } catch (error) {
    // Its checksums hold, but it is not what its name says.
    if (!(error instanceof RangeError)) throw error
    content.unreadable.push(0)
  }
}

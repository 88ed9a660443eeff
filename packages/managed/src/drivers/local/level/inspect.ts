// LevelDB, as classic-level opens it, verifies no table, skips what it cannot read of a log, and
// deletes each file that it does not expect. So every file is read here before LevelDB sees it.
import { existsSync } from 'node:fs'
import { readFile } from 'node:fs/promises'
import { join } from 'node:path'
import { readClosingNote } from './closing-note.js'
import { levelError } from './errors.js'
import { LevelFile } from './files/file.js'
import { readLog } from './files/log.js'
import { type Manifest, readManifest } from './files/manifest.js'
import {
  digitsOf,
  type NumberedFile,
  numberedFiles,
  REPAIRED,
  UNRECORDED_FILES,
} from './files/names.js'
import { verifyTable } from './files/table.js'

/** What is wrong with a directory. */
export interface Findings {
  /** What is missing or cannot be read, a clause each. */
  readonly damage: string[]
  /** The files that are not LevelDB's, and that it would delete or overwrite. */
  readonly foreign: string[]
  /** The logs that end in the middle of a write, as after a crash. */
  readonly unfinished: string[]
}

/** Whether there is a database here, or the remains of one. Rejects if the path cannot be read. */
export async function holdsDatabase(path: string): Promise<boolean> {
  if (existsSync(join(path, 'CURRENT')) || existsSync(join(path, REPAIRED))) return true
  const files = await numberedFiles(path).catch((error: NodeJS.ErrnoException) => {
    if (error.code === 'ENOENT') return []
    throw levelError(path, error)
  })
  // LevelDB writes files of number 1 before CURRENT, when it makes a database.
  return files.some(
    ({ name, number }) => number > 1 && /^(MANIFEST-\d{6,}|\d{6,}\.ldb)$/.test(name),
  )
}

/** Reads a directory, and changes nothing. */
export async function inspect(path: string, trustsTables = false): Promise<Findings> {
  const inspection = new Inspection(path, await numberedFiles(path))
  if (existsSync(join(path, REPAIRED))) inspection.damage.push('a repair was interrupted')
  else if (await holdsDatabase(path)) await inspection.checkDatabase(trustsTables)
  else await inspection.checkUnused()
  return inspection
}

class Inspection implements Findings {
  readonly damage: string[] = []
  readonly foreign: string[] = []
  readonly unfinished: string[] = []
  readonly #path: string
  readonly #files: NumberedFile[]

  constructor(path: string, files: NumberedFile[]) {
    this.#path = path
    this.#files = files
  }

  async checkUnused(): Promise<void> {
    for (const { name, kind } of this.#files) {
      if (name === 'MANIFEST-000001' || name === '000001.dbtmp') continue
      if (kind === 'log' && (await this.#hasRecords(name))) {
        this.damage.push(`${name} is there, but CURRENT and the MANIFEST are missing`)
      } else this.foreign.push(name)
    }
    for (const name of ['LOG', 'LOG.old']) {
      const text = (await this.#load(name))?.bytes.toString('latin1', 0, 32)
      if (text && !/^\d{4}\/\d\d\/\d\d-[\d:.]+ /.test(text)) this.foreign.push(name)
    }
  }

  async checkDatabase(trustsTables: boolean): Promise<void> {
    const manifest = await this.#checkManifest()
    if (!manifest) return
    const { firstLog, nextFile, tables } = manifest
    const isPossible = (number: number): boolean => number < nextFile + UNRECORDED_FILES
    const logs = new Map(firstLog > 0 ? [[firstLog, 0]] : [])
    for (const { name, kind, number, wellFormed } of this.#files) {
      if (!wellFormed || !isPossible(number)) this.foreign.push(name)
      else if (kind !== 'log') continue
      else if (number >= firstLog) logs.set(number, 0)
      else if ((await this.#load(name))?.bytes.length && !(await this.#hasRecords(name))) {
        this.foreign.push(name)
      }
    }
    for (const [number, size] of await readClosingNote(this.#path)) {
      // An earlier log was sorted into a table since, by a program that knows no such note.
      if (number >= firstLog && isPossible(number)) logs.set(number, size)
    }
    for (const [number, size] of logs) await this.#checkLog(`${digitsOf(number)}.log`, size)
    for (const [number, size] of tables) {
      const found = this.#files.find((file) => file.kind === 'table' && file.number === number)
      if (found && trustsTables) continue
      await this.#check(found?.name ?? `${digitsOf(number)}.ldb`, (file, name) => {
        if (file.bytes.length === size) verifyTable(file)
        else this.damage.push(`${name} has ${file.bytes.length} bytes, and should have ${size}`)
      })
    }
  }

  async #checkManifest(): Promise<Manifest | undefined> {
    const current = await this.#check('CURRENT', ({ bytes }) => {
      const name = /^(MANIFEST-\d+)\n$/.exec(bytes.toString('latin1'))?.[1]
      if (!name) this.damage.push('CURRENT names no MANIFEST')
      return name
    })
    if (!current) return undefined
    return this.#check(current, (file) => {
      const manifest = readManifest(readLog(file).records)
      if (file.unreadable.length > 0) return undefined
      if (!manifest) this.damage.push(`${current} is incomplete`)
      return manifest
    })
  }

  async #checkLog(name: string, closedSize: number): Promise<void> {
    await this.#check(name, (file) => {
      const { end } = readLog(file)
      if (file.unreadable.length > 0) return
      if (end < closedSize) this.damage.push(`${name} ends after ${end} of its ${closedSize} bytes`)
      else if (end < file.bytes.length) this.unfinished.push(name)
    })
  }

  /** Reads a file that must be there, and notes what its reader found. */
  async #check<R>(
    name: string,
    read: (file: LevelFile, name: string) => R,
  ): Promise<R | undefined> {
    const file = await this.#load(name)
    if (!file) {
      this.damage.push(`${name} is missing`)
      return undefined
    }
    const result = read(file, name)
    for (const at of file.corrected) this.damage.push(`${name} has a flipped bit in byte ${at}`)
    const [first, ...others] = file.unreadable
    const more = others.length > 0 ? `, and in ${others.length} more places` : ''
    if (first !== undefined) this.damage.push(`${name} cannot be read at byte ${first}${more}`)
    return result
  }

  async #hasRecords(name: string): Promise<boolean> {
    const file = await this.#load(name)
    return file !== undefined && readLog(file).records.length > 0
  }

  async #load(name: string): Promise<LevelFile | undefined> {
    try {
      return new LevelFile(await readFile(join(this.#path, name)))
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === 'ENOENT') return undefined
      throw error
    }
  }
}

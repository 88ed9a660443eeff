import { fstatSync } from 'node:fs'
import { open } from 'node:fs/promises'
import { addAbortSignal, type Readable } from 'node:stream'
import { plural } from '../../shared/wording.js'
import { type CommonFlags, type Creation, withQueue } from '../connect.js'
import { Failure } from '../failure.js'
import { onInterrupt } from '../interrupt.js'
import { jsonBatches } from '../json-lines.js'
import { BadLine, readLines } from '../lines.js'
import { PushProgress } from '../push-progress.js'
import { note, say, sayJson, showProgress } from '../terminal.js'

interface PushFlags extends CommonFlags, Creation {
  encoding?: string
  fromLine?: number
  group?: string
  priority?: number
  delay?: number
  key?: string | number
  keyField?: string
}

export async function push(name: string, file: string | undefined, flags: PushFlags) {
  const { encoding, fromLine = 1, group, priority, delay, key, keyField } = flags
  const input = await openInput(file)
  const progress = new PushProgress(fromLine)

  const pushAll: Parameters<typeof withQueue>[2] = async (client, queue) => {
    // An interrupt stops only the reading. The batch in flight ends, so that the count is exact.
    const interrupt = new AbortController()
    const stopListening = onInterrupt(() => interrupt.abort())
    const stopProgress = showProgress(() => `Stored ${plural(progress.added, 'item')} so far…`)
    try {
      const lines = readLines(addAbortSignal(interrupt.signal, input), encoding, fromLine)
      for await (const batch of jsonBatches(lines)) {
        interrupt.signal.throwIfAborted()
        const texts = batch.map(({ text }) => text)
        const added = await client
          .push(queue, texts, { group, priority, delay, key, keyField })
          .catch((error: unknown) => {
            throw progress.failed(batch, error)
          })
        progress.stored(batch, added)
      }
    } catch (error) {
      if (error instanceof BadLine) progress.nextLine = error.number
      const failure = explain(error, file)
      failure.notes.push(...progress.account(name))
      if (flags.json) sayJson({ ...progress, error: failure.message })
      throw failure
    } finally {
      stopProgress()
      stopListening()
    }
  }

  try {
    await withQueue(name, flags, pushAll, flags)
  } finally {
    input.destroy()
  }
  if (flags.json) sayJson(progress)
  else say(progress.summary(name))
}

async function openInput(file = '-'): Promise<Readable> {
  if (file === '-') {
    // Node would give a directory as a stream with nothing in it. Without `bigint`, the result
    // stays in a buffer that Node's loader reads, and after a pipe that follows no symbolic link.
    if (fstatSync(0, { bigint: true }).isDirectory()) throw unreadable(file, 'it is a directory')
    if (process.stdin.isTTY) note('Type one JSON value on each line, and Ctrl-D to end.')
    return process.stdin
  }
  const handle = await open(file).catch((error: Error) => {
    throw unreadable(file, error.message)
  })
  if (!(await handle.stat()).isDirectory()) return handle.createReadStream()
  await handle.close()
  throw unreadable(file, 'it is a directory')
}

function unreadable(file: string, why: string): Failure {
  return new Failure('input', `Cannot read ${file === '-' ? 'standard input' : file}: ${why}`)
}

function explain(error: unknown, file = '-'): Failure {
  if (error instanceof BadLine)
    return new Failure('input', `line ${error.number} ${error.message}.`)
  const { name, message, syscall } = error as NodeJS.ErrnoException
  if (name === 'AbortError') return new Failure('interrupted', 'Interrupted.')
  return syscall === 'read' ? unreadable(file, message) : Failure.from(error)
}

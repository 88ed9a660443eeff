// LevelDB's table format: data blocks, a filter block, a block that points to the filter, an index
// of the data blocks, and a footer. Each block is followed by its compression and its checksum.
import snappy from 'snappyjs'
import { crc32c, masked } from './crc32c.js'
import { type Change, Cursor, type LevelFile } from './file.js'

const FOOTER = 48
const MAGIC = Buffer.from('57fb808b247547db', 'hex')
const TRAILER = 5

interface Block {
  readonly from: number
  readonly to: number
}

/** Checks every block, and gives the data blocks that are whole. */
export function verifyTable(file: LevelFile): Block[] {
  const { bytes } = file
  const isWhole = ({ from, to }: Block): boolean => {
    if (file.verify(from, to + 1, to + 1)) return true
    file.unreadable.push(from)
    return false
  }
  const listedIn = (block: Block): Block[] =>
    Array.from(entriesOf(bytes, block), ([, pointer]) => readPointer(new Cursor(pointer)))

  const footerAt = Math.max(0, bytes.length - FOOTER)
  try {
    if (!bytes.subarray(-MAGIC.length).equals(MAGIC)) throw new RangeError('There is no footer')
    const footer = new Cursor(bytes.subarray(footerAt))
    const [filters, index] = [readPointer(footer), readPointer(footer)]
    if (isWhole(filters)) listedIn(filters).forEach(isWhole)
    if (isWhole(index)) return listedIn(index).filter(isWhole)
  } catch {
    file.unreadable.push(footerAt)
  }
  return findBlocks(bytes)
}

/** The changes in the blocks that are whole. */
export function* changesOfTable(file: LevelFile): Generator<Change> {
  for (const block of verifyTable(file)) {
    for (const [key, value] of entriesOf(file.bytes, block)) {
      // A key ends in a byte that tells a value from a deletion, and seven of sequence.
      const tag = key.length - 8
      yield {
        key: key.toString('utf8', 0, tag),
        sequence: key.readUIntLE(tag + 1, 6),
        value: key[tag] === 1 ? value : undefined,
      }
    }
  }
}

function readPointer(cursor: Cursor): Block {
  const from = cursor.varint()
  return { from, to: from + cursor.varint() }
}

function* entriesOf(bytes: Buffer, { from, to }: Block): Generator<[Buffer, Buffer]> {
  const stored = bytes.subarray(from, to)
  const block = bytes[to] === 1 ? snappy.uncompress(stored) : stored
  const restarts = block.readUInt32LE(block.length - 4)
  const cursor = new Cursor(new Cursor(block).take(Math.max(0, block.length - 4 * (restarts + 1))))
  for (let key = Buffer.alloc(0); !cursor.done; ) {
    const [shared, own, valueLength] = [cursor.varint(), cursor.varint(), cursor.varint()]
    key = Buffer.concat([key.subarray(0, shared), cursor.take(own)])
    yield [key, cursor.take(valueLength)]
  }
}

/** With no index, a block ends where the sum of its bytes so far is what stands next. */
function findBlocks(bytes: Buffer): Block[] {
  const blocks: Block[] = []
  for (let from = 0, to = 0, sum = 0; to + TRAILER <= bytes.length; to++) {
    sum = crc32c(bytes, to, to + 1, sum)
    if ((bytes[to] as number) > 1 || masked(sum) !== bytes.readUInt32LE(to + 1)) continue
    // The filter follows the data. It is never compressed, and unlike data does not end in a zero.
    if (bytes[to] === 0 && bytes[to - 1] !== 0) break
    blocks.push({ from, to })
    from = to + TRAILER
    to = from - 1
    sum = 0
  }
  return blocks
}

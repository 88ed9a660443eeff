import { CELL_BYTES, Tag } from './cell-format.js'

/** Reads what a `CellWriter` wrote. */
export class CellReader {
  readonly #bytes: Buffer
  readonly #view: DataView
  #at = 0

  constructor(cells: Buffer) {
    this.#bytes = cells
    this.#view = new DataView(cells.buffer, cells.byteOffset)
  }

  /** The cell's pair of values, unless that travels in a message. */
  read<Pair extends unknown[]>(cell: number): Pair | undefined {
    this.#at = cell * CELL_BYTES
    if (this.#bytes[this.#at] === Tag.absent) return undefined
    return [this.#value(), this.#value()] as Pair
  }

  #value(): unknown {
    switch (this.#bytes[this.#at++]) {
      case Tag.null:
        return null
      case Tag.false:
        return false
      case Tag.true:
        return true
      case Tag.number:
        this.#at += 8
        return this.#view.getFloat64(this.#at - 8)
      case Tag.shortString: {
        let text = ''
        for (let left = this.#uint16(); left > 0; left--)
          text += String.fromCharCode(this.#uint16())
        return text
      }
      case Tag.string:
        return this.#span().toString()
      case Tag.uint8Array:
        return new Uint8Array(this.#span())
      case Tag.buffer:
        return Buffer.from(new Uint8Array(this.#span()).buffer)
      case Tag.array: {
        const array: unknown[] = []
        for (let left = this.#uint16(); left > 0; left--) array.push(this.#value())
        return array
      }
      case Tag.object: {
        const record: Record<string, unknown> = {}
        for (let left = this.#uint16(); left > 0; left--) {
          const key = this.#value() as string
          record[key] = this.#value()
        }
        return record
      }
      default:
        return undefined
    }
  }

  #span(): Buffer {
    const size = this.#uint16()
    this.#at += size
    return this.#bytes.subarray(this.#at - size, this.#at)
  }

  #uint16(): number {
    this.#at += 2
    return this.#view.getUint16(this.#at - 2)
  }
}

/// <reference lib="es2024.string" />

import { CELL_BYTES, Tag } from './cell-format.js'

const LONGEST_SHORT_STRING = 12

/**
 * Writes small, plain data into a cell, at a fraction of the cost of a message. It refuses whatever
 * would not read back as its structured clone does.
 */
export class CellWriter {
  readonly #bytes: Buffer
  readonly #view: DataView
  /** An object that is reached twice would come back as two. */
  #seen: object[] = []
  #at = 0
  #end = 0

  constructor(cells: Buffer) {
    this.#bytes = cells
    this.#view = new DataView(cells.buffer, cells.byteOffset)
  }

  /** Writes the pair and returns true, or else marks it as absent. */
  write(cell: number, first: unknown, second: unknown): boolean {
    this.#at = cell * CELL_BYTES
    this.#end = this.#at + CELL_BYTES
    try {
      if (this.#value(first) && this.#value(second)) return true
    } catch {
      // A getter has thrown. It will again when the value is cloned, where the error is reported.
    } finally {
      if (this.#seen.length > 0) this.#seen = []
    }
    this.markAbsent(cell)
    return false
  }

  markAbsent(cell: number): void {
    this.#bytes[cell * CELL_BYTES] = Tag.absent
  }

  #value(value: unknown): boolean {
    switch (typeof value) {
      case 'undefined':
        return this.#tag(Tag.undefined, 0)
      case 'boolean':
        return this.#tag(value ? Tag.true : Tag.false, 0)
      case 'number':
        if (!this.#tag(Tag.number, 8)) return false
        this.#view.setFloat64(this.#advance(8), value)
        return true
      case 'string':
        return this.#string(value)
      case 'object':
        return value === null ? this.#tag(Tag.null, 0) : this.#object(value)
      default:
        return false
    }
  }

  #string(text: string): boolean {
    const { length } = text
    if (length <= LONGEST_SHORT_STRING) {
      if (!this.#counted(Tag.shortString, length, length * 2)) return false
      for (let i = 0; i < length; i++) this.#view.setUint16(this.#advance(2), text.charCodeAt(i))
      return true
    }
    if (length > CELL_BYTES || !text.isWellFormed()) return false
    const size = Buffer.byteLength(text)
    if (!this.#counted(Tag.string, size, size)) return false
    this.#bytes.write(text, this.#advance(size), size)
    return true
  }

  #object(object: object): boolean {
    if (!this.#isNew(object)) return false
    switch (Object.getPrototypeOf(object)) {
      case Object.prototype:
        return this.#record(object as Record<string, unknown>)
      case Array.prototype:
        return this.#array(object as unknown[])
      case Buffer.prototype:
        // The rest of its memory is most often Node's pool of small buffers, which is no one's data.
        return this.#binary(Tag.buffer, object as Buffer)
      case Uint8Array.prototype: {
        const array = object as Uint8Array
        const whole = array.length === array.buffer.byteLength && this.#isNew(array.buffer)
        return whole && this.#binary(Tag.uint8Array, array)
      }
      default:
        return false
    }
  }

  #record(record: Record<string, unknown>): boolean {
    const keys = Object.keys(record)
    if (!this.#counted(Tag.object, keys.length, keys.length)) return false
    for (const key of keys) {
      if (key === '__proto__' || !this.#string(key) || !this.#value(record[key])) return false
    }
    return true
  }

  #array(array: unknown[]): boolean {
    const { length } = array
    if (!this.#counted(Tag.array, length, length)) return false
    for (let i = 0; i < length; i++) if (!(i in array) || !this.#value(array[i])) return false
    return Object.keys(array).length === length
  }

  #binary(tag: number, array: Uint8Array): boolean {
    const { length } = array
    // Shared memory must stay shared, and an empty array may be one that has been transferred.
    if (length === 0 || !this.#counted(tag, length, length)) return false
    if (array.buffer instanceof SharedArrayBuffer) return false
    this.#bytes.set(array, this.#advance(length))
    return true
  }

  #isNew(object: object): boolean {
    return !this.#seen.includes(object) && this.#seen.push(object) > 0
  }

  /** Writes a tag and a count, if there is room for them and for `size` bytes more. */
  #counted(tag: number, count: number, size: number): boolean {
    if (!this.#tag(tag, 2 + size)) return false
    this.#view.setUint16(this.#advance(2), count)
    return true
  }

  /** Writes a tag, if there is room for it and for `size` bytes more. */
  #tag(tag: number, size: number): boolean {
    if (this.#at + 1 + size > this.#end) return false
    this.#bytes[this.#at++] = tag
    return true
  }

  #advance(size: number): number {
    this.#at += size
    return this.#at - size
  }
}

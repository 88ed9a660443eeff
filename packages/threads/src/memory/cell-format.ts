/** A cell holds a pair of values. Each is one of these tags, and then what its comment says. */
export const Tag = {
  /** In the place of the pair, which travels in a message. */
  absent: 0,
  undefined: 1,
  null: 2,
  false: 3,
  true: 4,
  /** A 64-bit float. */
  number: 5,
  /** A count, and so many UTF-16 units. For a few, a loop is quicker than a call into Node. */
  shortString: 6,
  /** A count, and so many bytes of UTF-8. */
  string: 7,
  /** A count, and so many bytes. */
  uint8Array: 8,
  /** The same. */
  buffer: 9,
  /** A count, and so many values. */
  array: 10,
  /** A count, and so many pairs of a key and a value. */
  object: 11,
} as const

/** Small enough for any count to fit in 16 bits. */
export const CELL_BYTES = 4096

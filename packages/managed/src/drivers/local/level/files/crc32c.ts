// The checksum of LevelDB's files. Node's zlib has only the other CRC-32.
import crc from 'crc-32/crc32c.js'

const POLYNOMIAL = 0x82f63b78

/** The sum of the bytes from `from` up to `to`, continuing the sum `before`. */
export function crc32c(bytes: Buffer, from: number, to: number, before = 0): number {
  return crc.buf(bytes.subarray(from, to), before) >>> 0
}

const MASK = 0xa282ead8

/** A sum as LevelDB stores it. */
export function masked(sum: number): number {
  return (((sum >>> 15) | (sum << 17)) + MASK) >>> 0
}

function unmasked(stored: number): number {
  const rotated = (stored - MASK) >>> 0
  return ((rotated >>> 17) | (rotated << 15)) >>> 0
}

/** Whether the bytes from `from` up to `to` have the sum that is stored at `sumAt`. */
export function matchesSum(bytes: Buffer, from: number, to: number, sumAt: number): boolean {
  return masked(crc32c(bytes, from, to)) === bytes.readUInt32LE(sumAt)
}

/**
 * The one bit, counted from the start of `bytes`, whose flip explains a sum that does not match.
 * A CRC is linear: each bit changes it by an amount that depends only on its distance from the end.
 */
export function findFlippedBit(
  bytes: Buffer,
  from: number,
  to: number,
  sumAt: number,
): number | undefined {
  const sum = crc32c(bytes, from, to)
  const stored = bytes.readUInt32LE(sumAt)
  const inSum = masked(sum) ^ stored
  if ((inSum & (inSum - 1)) === 0) return 8 * sumAt + 31 - Math.clz32(inSum)
  const difference = sum ^ unmasked(stored)
  for (let bit = 8 * to - 1, change = 1; bit >= 8 * from; bit--) {
    change = change & 1 ? (change >>> 1) ^ POLYNOMIAL : change >>> 1
    if ((change | 0) === difference) return bit
  }
  return undefined
}

/**
 * Gives a function that writes `prefix` and then a whole number, padded to `width` digits.
 *
 * Each record needs several such names, and building them from many pieces is among its largest
 * costs. Neighbouring numbers differ only in their last two digits, so the rest is kept ready.
 */
export function numbering(prefix: string, width: number, radix = 10): (value: number) => string {
  const block = radix * radix
  const endings: string[] = new Array(block)
  let latest = -1
  let start = ''
  return (value) => {
    const high = Math.floor(value / block)
    if (high !== latest) {
      latest = high
      // Unlike `+`, `join` makes one piece of text, which is quick to copy.
      start = [prefix, high.toString(radix).padStart(width - 2, '0')].join('')
    }
    const low = value - high * block
    endings[low] ??= low.toString(radix).padStart(2, '0')
    return start + endings[low]
  }
}

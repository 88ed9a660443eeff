import { types } from 'node:util'
import { canonicalJson, decodeItem } from '../push/item.js'

/** Finds which items of a batch a handler means by a value: by identity, else by equal JSON. */
export class ItemFinder {
  readonly #items: readonly unknown[]
  readonly #bodies: readonly string[]
  readonly #byIdentity: Map<unknown, number[]>
  #byJson: Map<unknown, number[]> | undefined

  constructor(items: readonly unknown[], bodies: readonly string[]) {
    this.#items = items
    this.#bodies = bodies
    this.#byIdentity = indexBy(items.map((item) => [item]))
  }

  /** The positions of the items that match, in order. Equal items give several. */
  find(value: unknown): readonly number[] {
    const identical = this.#byIdentity.get(value)
    if (identical) return identical
    // The handler may have copied an item before or after it changed it.
    this.#byJson ??= indexBy(
      this.#bodies.map((body, at) => [jsonOf(decodeItem(body)), jsonOf(this.#items[at])]),
    )
    const json = jsonOf(value)
    return (json !== undefined && this.#byJson.get(json)) || []
  }
}

function indexBy(keysOfEach: readonly unknown[][]): Map<unknown, number[]> {
  const index = new Map<unknown, number[]>()
  keysOfEach.forEach((keys, position) => {
    for (const key of new Set(keys)) {
      const positions = index.get(key)
      if (positions) positions.push(position)
      else index.set(key, [position])
    }
  })
  return index
}

/** JSON would throw on a bigint, and take any two Maps or Sets for equal. */
function spellOut(_key: string, value: unknown): unknown {
  const isLost = typeof value === 'bigint' || types.isMap(value) || types.isSet(value)
  return isLost ? { '\0': canonicalJson(value) } : value
}

function jsonOf(value: unknown): string | undefined {
  try {
    return canonicalJson(JSON.parse(JSON.stringify(value, spellOut)))
  } catch {
    return undefined
  }
}

import { expect, test } from 'vitest'
import { SortedMap } from '../../src/drivers/local/sorted-map.js'
import { Dice } from '../model/dice.js'

test('it agrees with a map that is sorted, over many pages and as it empties', async () => {
  const dice = new Dice(1)
  const [sorted, plain] = [new SortedMap<number>(), new Map<string, number>()]
  for (let step = 0; step < 20_000; step++) {
    const key = String(dice.below(3000))
    for (const map of [sorted, plain]) step % 3 === 0 ? map.delete(key) : map.set(key, step)
  }
  const entries = [...plain].sort(([a], [b]) => (a < b ? -1 : 1))
  expect([sorted.size, sorted.last(), sorted.seek(`${entries[699][0]}\0`)]).toEqual([
    plain.size,
    entries.at(-1),
    entries[700],
  ])
  const backwards: [string, number][] = []
  const range = { from: entries[100][0], below: entries[900][0], reverse: true }
  for await (const entry of sorted.scan(range)) backwards.push(entry)
  expect(backwards).toEqual(entries.slice(100, 900).reverse())
  const scanned: [string, number][] = []
  for await (const entry of sorted.scan({ from: '' })) {
    scanned.push(entry)
    sorted.delete(entry[0])
  }
  expect([scanned, sorted.first()]).toEqual([entries, undefined])
})

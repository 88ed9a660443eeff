/** Adds a number to a binary min-heap. */
export function heapPush(heap: number[], value: number): void {
  let at = heap.length
  for (let up = (at - 1) >> 1; at > 0 && (heap[up] as number) > value; up = (at - 1) >> 1) {
    heap[at] = heap[up] as number
    at = up
  }
  heap[at] = value
}

/** Removes the smallest number of a binary min-heap that is not empty. */
export function heapPop(heap: number[]): void {
  const value = heap.pop() as number
  let at = 0
  for (let down = 1; down < heap.length; down = 2 * at + 1) {
    if (down + 1 < heap.length && (heap[down + 1] as number) < (heap[down] as number)) down++
    if ((heap[down] as number) >= value) break
    heap[at] = heap[down] as number
    at = down
  }
  if (heap.length > 0) heap[at] = value
}

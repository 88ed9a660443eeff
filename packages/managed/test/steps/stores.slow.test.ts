// One file, so that all these tests share a server of each kind.
import { describe } from 'vitest'
import { children } from './properties/children.js'
import { costs } from './properties/costs.js'
import { messages } from './properties/messages.js'
import { parking } from './properties/parking.js'
import { replays } from './properties/replays.js'
import { retries } from './properties/retries.js'
import { onEveryStore } from './support.js'

onEveryStore((place) => {
  for (const define of [messages, replays, parking, children, retries, costs]) {
    describe(define.name, () => define(place))
  }
})

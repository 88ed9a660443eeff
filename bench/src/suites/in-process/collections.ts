import { time } from '../../harness/measure.js'
import type { Case } from '../../harness/suite.js'
import { contender, LIMIT, sumOf, work } from './workload.js'

export const mapping: Case = {
  id: 'map',
  title: 'Mapping an array',
  headline: 'Mapping an array',
  description: 'An array goes in, and the results come out as an array in the same order.',
  metrics: [time],
  contenders: {
    map: contender(async () => {
      const { map } = await import('@pool/core')
      return (inputs) => map(inputs, work, { limit: LIMIT })
    }),
    'p-map': contender(async () => {
      const { default: pMap } = await import('p-map')
      return (inputs) => pMap(inputs, work, { concurrency: LIMIT })
    }),
  },
  targets: [{ of: 'map', against: ['p-map'], timesBetter: 3 }],
}

export const streaming: Case = {
  id: 'stream',
  title: 'Streaming results',
  description: 'A `for await` loop reads the results. Both keep the order of the input.',
  metrics: [time],
  contenders: {
    stream: contender(async () => {
      const { stream } = await import('@pool/core')
      return (inputs) => sumOf(stream(inputs, work, { limit: LIMIT }))
    }),
    pMapIterable: contender(async () => {
      const { pMapIterable } = await import('p-map')
      return (inputs) => sumOf(pMapIterable(inputs, work, { concurrency: LIMIT }))
    }),
  },
  targets: [{ of: 'stream', against: ['pMapIterable'], timesBetter: 1.5 }],
}

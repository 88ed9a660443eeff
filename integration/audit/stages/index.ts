import { levelStage } from './level.js'
import { clusterStage, redisStage, sentinelStage } from './redis.js'
import type { Stage } from './stage.js'

/** Each starts a store, given a directory that it may use. */
export const STAGES = {
  level: levelStage,
  redis: redisStage,
  sentinel: sentinelStage,
  cluster: clusterStage,
} satisfies Record<string, (directory: string) => Promise<Stage>>

export type StoreName = keyof typeof STAGES

/**
 * Job queues and batch queues on memory, LevelDB, Redis or PostgreSQL, and their manager.
 *
 * @module
 */

export { BusyError, CancelledError, ClosedError, FullError, TimeoutError } from '@pool/core'
export { type CopiedQueue, type CopyQueuesOptions, copyQueues } from './api/copy/copy-queues.js'
export type { StoreOptions } from './api/copy/copy-store.js'
export {
  createJobQueue,
  createSimpleQueue,
  createUniqueQueue,
  getManager,
} from './api/default-manager.js'
export type {
  ControlStatus,
  Controls,
  ErrorSummary,
  Fleet,
  FleetLimits,
  FleetStatus,
  Group,
  GroupLimits,
  GroupStatus,
  HeldBy,
  ListedGroup,
  ListedItem,
  Listing,
  Page,
  ProcessStatus,
} from './api/fleet-types.js'
export { defineJob, type JobDefinition } from './api/jobs/definition.js'
export type { Attempt, JobHistory, LogLine } from './api/jobs/history.js'
export { openJobQueue } from './api/jobs/open.js'
export type { Step } from './api/jobs/steps.js'
export type {
  AddJobOptions,
  AddJobsOptions,
  Job,
  JobClient,
  JobContext,
  JobDetails,
  JobHandler,
  JobQueue,
  JobQueueOptions,
  JobState,
  JobStatus,
  JobUpdate,
  ListedSchedule,
  Middleware,
  OpenJobQueueOptions,
  RunEnd,
  ScheduleOptions,
} from './api/jobs/types.js'
export { type ListedQueue, type ListQueuesOptions, listQueues } from './api/list-queues.js'
export type {
  BatchPushOptions,
  DeadError,
  DeadItem,
  FlushOptions,
  ManagedQueue,
  PushOptions,
  Queue,
  QueueHandle,
  QueueStats,
  ShutdownOptions,
  Transaction,
} from './api/managed-queue.js'
export { type ManagerEvents, QueueManager, type QueueManagerOptions } from './api/manager.js'
export { openQueue } from './api/open.js'
export { type LevelStoreOptions, levelStore } from './api/stores/level.js'
export { memoryStore } from './api/stores/memory.js'
export {
  type PostgresStoreOptions,
  postgresStore,
} from './api/stores/postgres.js'
export { type RedisStoreOptions, redisStore } from './api/stores/redis.js'
export {
  AlreadyInQueueError,
  DependencyError,
  ExpiredError,
  InvalidItemError,
  JobNotFoundError,
  SettingsError,
  type SettingsLocation,
  StoreError,
  type StoreErrorCode,
  UnsupportedError,
} from './base/errors.js'
export type {
  AddOptions,
  AddResult,
  Claim,
  ClaimedRecord,
  ClaimOptions,
  Counts,
  DeadRecord,
  Hint,
  History,
  NewRecord,
  Outcome,
  QueueInfo,
  QueueStore,
  Store,
  StoredError,
} from './custom-store/store.js'
export { type RepairReport, repairLevelStore } from './drivers/local/level/repair/index.js'
export type { RepairedQueue } from './drivers/local/level/repair/queue.js'
export { type PostgresSchemaOptions, postgresSchema } from './drivers/postgres/schema.js'
export type { PostgresPool } from './drivers/postgres/users-pool.js'
export type { RedisClient } from './drivers/redis/users-client.js'
export type { Occurrence } from './features/schedules/recent.js'
export type {
  ChildOptions,
  Message,
  ReceiveOptions,
  StepCalls,
  StepContext,
  StepOptions,
  WaitOptions,
} from './features/steps/types.js'
export type { Delivery, DeliveryOutcome, FinishedDelivery, QueueEvents } from './runtime/events.js'
export type { BatchContext, Handler, Unhandled } from './runtime/handler.js'
export type { RecentSummary } from './runtime/work/recent-batches.js'
export { type LoadSettingsOptions, loadSettings } from './settings/load.js'
export type {
  ErrorContext,
  OpenQueueOptions,
  Pushed,
  QueueOptions,
  SimpleQueueOptions,
} from './settings/options.js'
export type {
  DebounceOptions,
  Limits,
  PerGroupOptions,
  QueueSettings,
  Settings,
  StoreType,
} from './settings/settings.js'
export type { Telemetry } from './settings/telemetry.js'

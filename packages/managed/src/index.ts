export {
  AlreadyInQueueError,
  InvalidItemError,
  SettingsError,
  type SettingsLocation,
  StoreError,
  type StoreErrorCode,
} from './errors.js'
export type { Delivery, FinishedDelivery, Outcome, QueueEvents } from './queue/events.js'
export type { BatchContext, Handler, Unhandled } from './queue/handler.js'
export type {
  DeadItem,
  ManagedQueue,
  PushOptions,
  QueueHandle,
  QueueStats,
  ShutdownOptions,
} from './queue/managed-queue.js'
export type { QueueSettings, Settings, StoreType } from './settings/settings.js'

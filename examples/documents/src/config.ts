export interface Config {
  /** The directory of the queues. */
  dataDir: string
  /** The URL of the model. */
  model: string
}

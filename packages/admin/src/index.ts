/// <reference lib="esnext.disposable" preserve="true" />

/**
 * A dashboard, an HTTP API and Prometheus metrics for managed queues.
 *
 * @module
 */

export { type AdminHandler, type AdminHandlerOptions, createAdminHandler } from './http/handler.js'
export { toNodeHandler } from './http/node-adapter.js'
export { type AdminServer, type ServeAdminOptions, serveAdmin } from './http/serve.js'

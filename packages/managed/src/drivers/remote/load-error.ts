import { StoreError } from '../../base/errors.js'

/** Says why a store's client package could not be imported, and the remedy if there is a known one. */
export function loadError(store: string, name: string, cause: unknown): StoreError {
  const { code, message = String(cause) } = Object(cause) as { code?: string; message?: string }
  const missing = /MODULE_NOT_FOUND$/.test(`${code}`) && /['"]([^'"]*)['"]/.exec(message)?.[1]
  const remedy = message.startsWith('Dynamic require of')
    ? `. A bundle that is an ES module must define require. Give esbuild --banner:js="import { createRequire as topRequire } from 'node:module'; const require = topRequire(import.meta.url);"`
    : ''
  const problem =
    missing === name
      ? `The ${store} store needs the package ${name}. Install it: npm install ${name}`
      : `The package ${name}, which the ${store} store needs, failed to load: ${message}${remedy}`
  return new StoreError('ERR_STORE_UNAVAILABLE', problem, { cause })
}

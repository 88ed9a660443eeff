import { createAdminHandler } from '../../src/index.js'

/** A handler on the manager, and short ways to call it. */
export function apiOf(manager, options = {}) {
  const handler = createAdminHandler({ manager, authorize: () => true, ...options })
  const send = (path, init?) => handler(new Request(`http://localhost${path}`, init))
  const read = async (response) => ({ status: response.status, body: await response.json() })
  return {
    send,
    get: async (path) => (await send(path)).json(),
    post: async (path, body?, headers?) => {
      const text = typeof body === 'string' ? body : JSON.stringify(body)
      return read(await send(path, { method: 'POST', body: text, headers }))
    },
  }
}

import { once } from 'node:events'
import { connect, createServer } from 'node:net'

/**
 * Relays TCP from a free loopback port to the loopback `port`, and breaks connections on request.
 * The result has `port`, `cut()`, `loseReplyTo(text)` and `stop()`.
 *
 * @param {number} port
 */
export async function startProxy(port) {
  const sockets = new Set()
  let trap
  const server = createServer({ noDelay: true }, (client) => {
    const upstream = connect({ port, host: '127.0.0.1', noDelay: true })
    let onReply
    client.on('data', (chunk) => {
      if (trap && chunk.includes(trap.text)) [onReply, trap] = [trap.sprung, undefined]
      upstream.write(chunk)
    })
    upstream.on('data', (chunk) => {
      if (!onReply) return void client.write(chunk)
      client.destroy()
      onReply(String(chunk))
    })
    for (const socket of [client, upstream]) {
      sockets.add(socket)
      socket.on('error', () => {})
      socket.on('close', () => {
        sockets.delete(socket)
        client.destroy()
        upstream.destroy()
      })
    }
  }).listen(0, '127.0.0.1')
  await once(server, 'listening')

  /** Drops every connection. New ones are still accepted. */
  function cut() {
    for (const socket of sockets) socket.destroy()
  }

  return {
    port: server.address().port,
    cut,
    /** Lets the next request that holds `text` through, and drops the connection in place of the reply. Resolves to that reply. */
    loseReplyTo: (text) => new Promise((sprung) => (trap = { text, sprung })),
    stop() {
      cut()
      return new Promise((closed) => server.close(closed))
    },
  }
}

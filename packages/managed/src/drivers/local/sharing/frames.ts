import type { Socket } from 'node:net'
import { MAX_MESSAGE_BYTES } from './protocol.js'

const HEADER = 4

/** Sends a message, after its length. */
export function writeFrame(socket: Socket, message: Uint8Array): void {
  const frame = Buffer.allocUnsafe(HEADER + message.length)
  frame.writeUInt32BE(message.length)
  frame.set(message, HEADER)
  socket.write(frame)
}

/**
 * Gives `receive` each whole message. One that is cut short is dropped with its socket. One that is
 * too large, or that `receive` throws at, ends the socket.
 */
export function readFrames(socket: Socket, receive: (message: Buffer) => void): void {
  let chunks: Buffer[] = []
  let buffered = 0
  let needed = HEADER
  socket.on('data', (chunk: Buffer) => {
    chunks.push(chunk)
    buffered += chunk.length
    if (buffered < needed) return
    let rest = chunks.length === 1 ? chunk : Buffer.concat(chunks)
    try {
      for (;;) {
        needed = HEADER + (rest.length < HEADER ? 0 : rest.readUInt32BE())
        if (needed > HEADER + MAX_MESSAGE_BYTES) throw new RangeError('The message is too large')
        if (rest.length < needed || socket.destroyed) break
        receive(rest.subarray(HEADER, needed))
        rest = rest.subarray(needed)
      }
    } catch (error) {
      socket.destroy(error as Error)
    }
    chunks = rest.length > 0 ? [rest] : []
    buffered = rest.length
  })
}

import { randomBytes } from 'node:crypto'

/** Makes tokens for a driver's calls, which no process has used before. */
export function tokenSource(): () => string {
  const prefix = randomBytes(12).toString('base64url')
  let serial = 0
  return () => `${prefix}.${(serial++).toString(36)}`
}

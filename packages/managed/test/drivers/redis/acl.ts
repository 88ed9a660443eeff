import { readFileSync } from 'node:fs'

const manual = readFileSync(new URL('../../../../../docs/stores/redis.md', import.meta.url), 'utf8')

/** The ACL that the manual gives. */
export const RULES = /^ACL SETUSER app ([^`]+)/m.exec(manual)?.[1]?.trim().split(/\s+/) ?? []

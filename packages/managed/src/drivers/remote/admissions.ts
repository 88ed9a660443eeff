import type { Admission } from '../contract/queue.js'

const ADMISSIONS: Readonly<Record<string, Admission>> = {
  a: 'added',
  r: 'replaced',
  d: 'duplicate',
  f: 'full',
  g: 'groupFull',
  u: 'unordered',
  k: 'keyless',
}

/** Reads a server's answer to a push, which has a letter for each record. */
export function decodeAdmissions(letters: string): Admission[] {
  return Array.from(letters, (letter) => ADMISSIONS[letter] as Admission)
}

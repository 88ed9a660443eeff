import type { Document } from '../pipeline.js'

/** A text of so many sentences, no two of which are the same. */
export function sampleDocument(tenant: string, sentences: number): Document {
  const sentence = (_: unknown, index: number): string =>
    `Rule ${index + 1} of ${tenant} applies from day ${7 * index + 1}.`
  return { tenant, text: Array.from({ length: sentences }, sentence).join(' ') }
}

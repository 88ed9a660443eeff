import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { buildRelease, RELEASE } from '../../../../scripts/released.js'

/** The root of a built checkout to measure in place of the last release. */
const baseline = process.env.BENCH_BASELINE

/** The name of the contender that {@link loadRelease} serves. */
export const RELEASED = baseline ? 'baseline' : `release ${RELEASE.version}`

/** `@pool/managed` as it was last released. The first call builds it from git history. */
export function loadRelease(): Promise<typeof import('@pool/managed')> {
  const root = baseline ?? buildRelease()
  return import(pathToFileURL(join(root, 'packages/managed/dist/index.js')).href)
}

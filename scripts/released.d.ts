// The types of released.js, for tests and the benchmarks. That file documents each export.
export interface Release {
  readonly version: string
  readonly commit: string
}
export const RELEASES: readonly Release[]
export const RELEASE: Release
export function buildRelease(version?: string): string
export function releasedUrl(id: string, version?: string): string

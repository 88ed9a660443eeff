// What a server says of itself in INFO.
import type { Cluster, Redis } from 'ioredis'
import type { Client } from './client.js'

/** One field of a reply to INFO. */
export function infoField(report: string, name: string): string | undefined {
  return new RegExp(`^${name}:(\\S*)`, 'm').exec(report)?.[1]
}

/** The INFO of the server, or of each master of a cluster that gives it. */
export async function mastersInfo(client: Client): Promise<string[]> {
  if (!client.isCluster) return [await (client as Redis).info()]
  const asked = (client as Cluster).nodes('master').map((node) => node.info().catch(() => ''))
  return (await Promise.all(asked)).filter(Boolean)
}

/** Differs once any of those servers has restarted, or been replaced. */
export function identityOf(reports: readonly string[]): string {
  return reports
    .map((report) => infoField(report, 'run_id'))
    .sort()
    .join()
}

/** A policy under which a server deletes any key when it is full, and whether it has a limit. */
export function evictionOf(report: string): { policy: string; hasLimit: boolean } | undefined {
  const policy = infoField(report, 'maxmemory_policy')
  if (!policy?.startsWith('allkeys-')) return undefined
  return { policy, hasLimit: Number(infoField(report, 'maxmemory')) > 0 }
}

/** How many replicas follow, and have answered lately. They do so every second. */
export function liveReplicas(report: string): number {
  return report.match(/^slave\d+:.*\bstate=online\b.*\blag=[01]\b/gm)?.length ?? 0
}

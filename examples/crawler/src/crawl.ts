import { Pool } from '@pool/core'
import { fetchPage } from './fetch-page.js'

export interface CrawlOptions {
  limit: number
  perHost: number
  maxPages: number
  timeout: number
  signal?: AbortSignal
  onPage(url: URL, status: number): void
  onFailure(url: URL, error: Error): void
}

/** Visits each page that the start pages lead to on their own hosts, once. */
export async function crawl(starts: URL[], options: CrawlOptions): Promise<void> {
  const { limit, perHost, maxPages, timeout, signal, onPage, onFailure } = options

  // A request takes a slot of its host's pool and one of `all`. While it waits for its host it
  // holds neither, so a slow host cannot use up the others' slots.
  const all = new Pool({ limit, signal })
  const hosts = new Map(starts.map(({ host }) => [host, new Pool({ limit: perHost, parent: all })]))
  const seen = new Set<string>()

  function visit(link: URL): void {
    const url = new URL(link)
    url.hash = ''
    const pool = hosts.get(url.host)
    if (!pool || seen.has(url.href) || seen.size >= maxPages) return
    seen.add(url.href)

    // A page adds its links before it ends, and does not await them. So nothing deadlocks, and
    // `all` is not idle until the last page is done.
    const visiting = pool.run(
      async ({ signal }) => {
        const { status, links } = await fetchPage(url, signal)
        onPage(url, status)
        links.forEach(visit)
      },
      { timeout },
    )
    visiting.catch((error: Error) => all.cancelled || onFailure(url, error))
  }

  starts.forEach(visit)
  await all.wait()
}

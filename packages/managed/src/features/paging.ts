import type { DriverPage } from '../drivers/contract/queue.js'

type Read<Page> = (cursor: string | undefined) => Promise<Page>

/** All the pages of a listing, or those from `cursor` on. */
export async function* pagesOf<Page extends DriverPage<unknown>>(
  read: Read<Page>,
  cursor?: string,
): AsyncGenerator<Page> {
  do {
    const page = await read(cursor)
    yield page
    cursor = page.cursor
  } while (cursor !== undefined)
}

/** The entries of all the pages of a listing. */
export async function* entriesOf<T>(read: Read<DriverPage<T>>): AsyncGenerator<T, undefined> {
  for await (const { entries } of pagesOf(read)) yield* entries
}

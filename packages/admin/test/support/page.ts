import type { Locator, Page } from 'playwright-core'
import { expect } from 'vitest'

/** How long any one wait may take, on a machine that may be slow. */
export const PATIENCE = 55_000

export const eventually = (read: () => unknown): ReturnType<typeof expect.poll> =>
  expect.poll(read, { timeout: PATIENCE, interval: 200 })

export const button = (scope: Page | Locator, name: string) =>
  scope.getByRole('button', { name, exact: true })

export const link = (scope: Page | Locator, name: string) =>
  scope.getByRole('link', { name, exact: true })

export const region = (page: Page, name: string) => page.getByRole('region', { name, exact: true })

/** Reads the value under a label. */
export const figure = (page: Page, name: string) => () =>
  page.locator(`dt:text-is("${name}") + dd`).textContent()

/** A queue's row in the overview. */
export const row = (page: Page, name: string) =>
  page.getByRole('listitem').filter({ has: link(page, name) })

export const badge = (scope: Page | Locator) => () => scope.locator('.badge').first().textContent()

/** Collects the paths of the actions that a page sends. */
export function actionsOf(page: Page) {
  const paths: string[] = []
  page.on('request', (request) => {
    if (request.method() === 'POST') paths.push(new URL(request.url()).pathname)
  })
  return paths
}

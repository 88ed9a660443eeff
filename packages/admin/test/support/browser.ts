import { type BrowserContextOptions, chromium } from 'playwright-core'
import { afterAll, beforeAll, expect, onTestFinished, vi } from 'vitest'
import { PATIENCE } from './page.js'
import { findProgram } from './programs.js'

// One test starts processes, sits out timeouts and waits for many rounds of the page's polling.
vi.setConfig({ testTimeout: 3 * PATIENCE })

export const executablePath = findProgram(
  // The shell is the same engine with no window around each page, at a third of the cost.
  ['chromium-headless-shell', 'chromium', 'chromium-browser', 'google-chrome'],
  'Install it: apt-get install chromium-headless-shell.',
)

const QUIET = [
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
]

/** Runs one browser for a suite. A page that it opens fails its test on any script or CSP error. */
export function useBrowser() {
  let browser: Awaited<ReturnType<typeof chromium.launch>>
  beforeAll(async () => {
    browser = await chromium.launch({ executablePath, args: QUIET })
  })
  afterAll(() => browser?.close())
  return async (url: string, options: BrowserContextOptions = {}) => {
    const page = await browser.newPage(options)
    page.setDefaultTimeout(PATIENCE)
    const errors: string[] = []
    page.on('pageerror', (error) => errors.push(error.message))
    page.on('console', (line) => /Content Security/.test(line.text()) && errors.push(line.text()))
    onTestFinished(async () => {
      await page.close()
      expect(errors).toEqual([])
    })
    await page.goto(url)
    return page
  }
}

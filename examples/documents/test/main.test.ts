import { execFile } from 'node:child_process'
import { fileURLToPath } from 'node:url'
import { promisify } from 'node:util'
import { expect, onTestFinished, test, vi } from 'vitest'
import { split } from '../src/split.js'
import { sampleDocument } from '../src/stand-in/documents.js'

vi.setConfig({ testTimeout: 120_000 })

const program = fileURLToPath(new URL('..', import.meta.url))

async function run(...args: string[]) {
  const running = promisify(execFile)(process.execPath, [program, ...args])
  onTestFinished(() => void running.child.kill('SIGINT'))
  const { stdout } = await running

  for (const { tenant, text } of [sampleDocument('acme', 600), sampleDocument('globex', 30)]) {
    expect(stdout).toContain(`${tenant}: ${split(text).length} parts, "${text.slice(0, 40)}"`)
  }
  expect(stdout).toContain('initech: cancelled')
  expect(stdout).toContain('Still waiting: 0.')
  return { stdout, repeats: Number(/Repeated: (\d+)/.exec(stdout)?.[1]) }
}

test('two documents are finished, the cancelled one leaves no part, and no call is paid twice', async () => {
  expect((await run()).repeats).toBe(0)
})

test('a worker that is killed midway repeats only the calls that it was making', async () => {
  const { stdout, repeats } = await run('--crash')
  expect(stdout).toContain('was killed')
  expect(repeats).toBeGreaterThan(0)
  // Ten run at once, and the answers of ten more may be on their way to the store.
  expect(repeats).toBeLessThanOrEqual(20)
})

import { execFile } from 'node:child_process'
import { promisify } from 'node:util'

const BUILT = new URL('../../../dist/index.js', import.meta.url).href

/** Runs a producer that awaits one result and shuts nothing down. Gives what it printed, once it has ended. */
export async function runProducer(url: string, prefix?: string): Promise<string> {
  const program = `const { openJobQueue } = await import(${JSON.stringify(BUILT)})
    const queue = await openJobQueue('doubles', undefined, ${JSON.stringify({ url, prefix })})
    console.log(await (await queue.add(21)).result())`
  const args = ['--input-type=module', '--eval', program]
  return (await promisify(execFile)(process.execPath, args, { timeout: 9000 })).stdout
}

import { expect, onTestFinished, test } from 'vitest'
import { findSamples, SampleProject } from '../../tools/samples.js'
import { checkout } from './checkout.js'

const block = (language: string, code: string) => [`\`\`\`${language}`, code, '```', '']

test('each kind of faulty sample fails, and is named by file and line', async () => {
  const samples = findSamples(
    checkout({
      'README.md': [
        ...block('ts', 'const twice = (n) => n * 2'),
        ...block('js', "import { Pool } from '@pool/core'; new Pool({ limit: 1 }).walk((n) => n)"),
        ...block('ts', "const error: Error = new Error('thrown'); throw error"),
        ...block('js', "Promise.reject(new Error('unhandled'))"),
        ...block('js', 'setInterval(() => {}, 1000)'),
        ...block('js', 'await new Promise(() => {})'),
        ...block(
          'cjs',
          "require('node:assert').equal(require('node:fs').readdirSync('.').length, 0)",
        ),
        ...block('sh', 'exit 1'),
      ],
    }),
  )
  const project = new SampleProject(samples)
  onTestFinished(() => project.remove())
  const run = (index: number, timeout = 50_000) => project.run(samples[index] as never, timeout)

  expect(samples.map(({ line }) => line)).toEqual([1, 5, 9, 13, 17, 21, 25])
  expect(samples.flatMap((sample) => project.typeErrors(sample))).toEqual([
    expect.stringMatching(/^README.md:2: .*implicitly/),
    expect.stringMatching(/^README.md:6: .*'walk'/),
  ])
  await expect(run(2)).rejects.toThrow(/^README.md:9: .*exited with 1.*README.md:10:/s)
  await expect(run(3)).rejects.toThrow(/^README.md:13: .*unhandled/s)
  await expect(run(4, 100)).rejects.toThrow('README.md:17: the sample did not end')
  await expect(run(5)).rejects.toThrow('README.md:21: the sample exited with 13')
  await expect(run(6)).resolves.toBeUndefined()
})

import { readFileSync } from 'node:fs'
import { fileURLToPath } from 'node:url'
import { openQueue } from '@pool/managed'
import { afterAll, beforeAll, expect, test } from 'vitest'
import { LOCAL_ENV } from '../../packages/admin/test/support/bundle.js'
import {
  hasPostgres,
  type PostgresServer,
  startPostgres,
} from '../../packages/managed/test/support/postgres.js'
import { hasRedis, startRedis } from '../../packages/managed/test/support/redis.js'
import { blockOf, findSamples, type Sample, SampleProject } from '../tools/samples.js'

/** A sample that exports is part of an application, which would shut its queues down. */
function asProgram(sample: Sample): Sample {
  if (!/^export /m.test(sample.code)) return sample
  const end = "await (await import('@pool/managed')).getManager().shutdown()\n"
  return { ...sample, code: sample.code + end }
}

const samples = findSamples(fileURLToPath(new URL('../..', import.meta.url))).map(asProgram)
const recipes = fileURLToPath(new URL('../guide/transactions.md', import.meta.url))
let project: SampleProject
let redis: Awaited<ReturnType<typeof startRedis>> | undefined
let postgres: PostgresServer | undefined

beforeAll(async () => {
  project = new SampleProject(samples, blockOf(recipes, 'prisma'))
  if (hasRedis()) redis = await startRedis({ config: [`databases ${samples.length}`] })
  if (hasPostgres()) postgres = await startPostgres()
}, 180_000)

afterAll(async () => {
  project.remove()
  await Promise.all([redis?.stop(), postgres?.stop()])
})

test('every sample is well typed', () => {
  expect(samples.flatMap((sample) => project.typeErrors(sample))).toEqual([])
})

async function createDatabase(server: PostgresServer, name: string): Promise<string> {
  await server.query(`create database ${name} owner app`)
  return server.url.replace(/app$/, name)
}

for (const [index, sample] of samples.entries()) {
  const name = `${sample.file}:${sample.line}`
  const database = `sample_${index}`

  if (!(recipes.endsWith(sample.file) && sample.code.includes('signUp'))) {
    test.concurrent(`${name} runs to its end`, async ({ skip }) => {
      const needsPostgres = sample.code.includes('DATABASE_URL')
      if ((!redis && sample.code.includes('REDIS_URL')) || (!postgres && needsPostgres)) skip()
      await project.run(sample, 50_000, {
        ...LOCAL_ENV,
        REDIS_URL: redis && `${redis.url}/${index}`,
        DATABASE_URL: postgres && needsPostgres ? await createDatabase(postgres, database) : '',
      })
    })
    continue
  }

  test.concurrent(`${name} keeps the push that commits, and no other`, async ({ skip }) => {
    if (!postgres) return skip()
    const url = await createDatabase(postgres, database)
    await postgres.query(`set role app; ${blockOf(recipes, 'sql')}`, undefined, database)
    await project.run(sample, 50_000, { ...LOCAL_ENV, DATABASE_URL: url })

    const handled: unknown[] = []
    const mail = await openQueue('mail', (items) => void handled.push(...items), { url })
    await mail.flush()
    await mail.shutdown()
    expect(handled).toEqual([{ to: 'ada@example.com' }])
    expect(await postgres.query('table users', [], database)).toEqual([
      { email: 'ada@example.com' },
    ])
  })
}

const packages = ['core', 'result', 'virtual', 'managed', 'admin', 'threads']

test.for(packages)('%s has a sample in its README and in its guide', (name) => {
  const files = samples.map(({ file }) => file.replaceAll('\\', '/'))
  expect(files).toContain(`packages/${name}/README.md`)
  expect(files).toContain(`docs/guide/${name}.md`)
})

const throwing = packages.filter((name) => name !== 'admin')

test.for(throwing)('each error of %s is in the table, with its code and package', async (name) => {
  const rows = readFileSync(new URL('../reference/errors.md', import.meta.url), 'utf8').split('\n')
  const exported: object = await import(`../../packages/${name}/dist/index.js`)
  for (const [className, Class] of Object.entries(exported)) {
    if (!(Class.prototype instanceof Error)) continue
    const row = rows.find((text) => text.startsWith(`| \`${className}\``))
    expect(row, className).toContain(new Class().code ?? 'ERR_STORE')
    expect(row?.split('|')[3], className).toContain(name)
  }
})

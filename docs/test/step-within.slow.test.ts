// Each recipe for a push must serve `step.within` too.
import { fileURLToPath } from 'node:url'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import {
  hasPostgres,
  type PostgresServer,
  startPostgres,
} from '../../packages/managed/test/support/postgres.js'
import { blockOf, findSamples, SampleProject } from '../tools/samples.js'

const page = fileURLToPath(new URL('../guide/transactions.md', import.meta.url))

/** The first try rolls back, on the address that is taken. The second throws after its commit. */
const TWO_TRIES = `
const tried: number[] = []
const tryToSignUp = async (given: StepContext) => {
  step = given
  tried.push(step.attempt)
  await signUp(step.attempt === 1 ? 'taken' : 'é "$1" :p2 ?')
  throw new Error('after the commit')
}
const jobs = await openJobQueue('sign-ups', (_, ctx) => ctx.step('sign up', tryToSignUp), {
  url,
  retryDelay: 0,
  onError() {},
})
assert.deepEqual([await (await jobs.add(1)).result(), tried], ['é "$1" :p2 ?', [1, 2]])
await jobs.shutdown()
`

const PRELUDE = `import assert from 'node:assert/strict'
import { openJobQueue, type StepContext } from '@pool/managed'
let step: StepContext
`

const recipes = findSamples(fileURLToPath(new URL('../..', import.meta.url)))
  .filter(({ file, code }) => page.endsWith(file) && code.includes('signUp'))
  .map((sample) => ({
    ...sample,
    code:
      PRELUDE +
      sample.code
        .replace(/mail\.within\((.*)\)\.push\(.*/, 'step.within($1, email)')
        .replace(/(?:^await signUp.*\n)+/m, () => TWO_TRIES),
  }))

describe.skipIf(!hasPostgres())('step.within', () => {
  let project: SampleProject
  let postgres: PostgresServer
  beforeAll(async () => {
    project = new SampleProject(recipes, blockOf(page, 'prisma'))
    postgres = await startPostgres()
  }, 180_000)
  afterAll(() => Promise.all([project.remove(), postgres.stop()]))

  test('has a well-typed recipe for pg and for five libraries', () => {
    expect(recipes.map((recipe) => project.typeErrors(recipe))).toEqual(Array(6).fill([]))
  })

  test.for(recipes)('writes once with the recipe at line $line', async (recipe) => {
    const database = `recipe_${recipe.line}`
    await postgres.query(`create database ${database} owner app`)
    const setUp = `set role app; ${blockOf(page, 'sql')}; insert into users values ('taken')`
    await postgres.query(setUp, undefined, database)
    await project.run(recipe, 50_000, { DATABASE_URL: postgres.url.replace(/app$/, database) })
    expect(await postgres.query('table users', [], database)).toEqual([
      { email: 'taken' },
      { email: 'é "$1" :p2 ?' },
    ])
  })
})

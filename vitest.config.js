import { availableParallelism } from 'node:os'
import { defineConfig } from 'vitest/config'
// Tests import from src/, which must hold the present text of the Lua and SQL files.
import './packages/managed/scripts/embed.js'

const TESTS = '{packages/*,examples/*,integration,docs,bench}/test'
/** What installs packages, runs whole programs or a browser, or takes long. `npm run test:slow` runs these. */
const SLOW = [
  `${TESTS}/**/*.slow.test.ts`,
  'integration/test/{packages,recipes}/*.test.ts',
  'examples/*/test/**/*.test.ts',
  'docs/test/{manual,typedoc}.test.ts',
  'packages/admin/test/{cli,page}/*.test.ts',
  'packages/managed/test/drivers/{redis,postgres}/suite.test.ts',
  'packages/managed/test/drivers/redis/{faults,large-items}.test.ts',
  'packages/managed/test/drivers/level/damage.test.ts',
  'packages/managed/test/api/redis-outage.test.ts',
  'packages/managed/test/features/heartbeat-processes.test.ts',
  'packages/managed/test/jobs/dependency-costs.test.ts',
  'packages/managed/test/model/redis.test.ts',
  'packages/managed/test/steps/random-programs.test.ts',
]

export default defineConfig({
  // Node 20 has the disposal symbols but not the `await using` syntax.
  oxc: { target: 'node20' },
  test: {
    // Many tests wait for a server or a child process, so a core can serve more than one file.
    maxWorkers: Math.min(availableParallelism() + 1, 8),
    execArgv: ['--expose-gc'],
    testTimeout: 60_000,
    hookTimeout: 60_000,
    projects: [
      {
        extends: true,
        test: {
          name: 'quick',
          include: [`${TESTS}/**/*.test.ts`],
          exclude: [...SLOW, '**/node_modules/**'],
        },
      },
      {
        extends: true,
        test: {
          name: 'slow',
          include: SLOW,
          globalSetup: 'integration/test/packages/support/global-setup.ts',
        },
      },
      {
        extends: true,
        resolve: { alias: { ioredis: 'ioredis-5' } },
        test: {
          name: 'ioredis-5',
          exclude: ['**/*.slow.test.ts'],
          include: [
            'packages/managed/test/drivers/redis/*.test.ts',
            'packages/managed/test/api/redis-outage.test.ts',
          ],
        },
      },
    ],
  },
})

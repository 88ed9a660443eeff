import { mkdtempSync, readdirSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { Extractor, ExtractorConfig, ExtractorLogLevel } from '@microsoft/api-extractor'
import { afterAll, expect, test } from 'vitest'
import { checkout, entryPoints, readText } from './support/workspace.js'

type EntryPoint = (typeof entryPoints)[number]

const reports = join(checkout, 'api')
const reportName = ({ path }: EntryPoint) => `${path.replace('/', '-')}.api.md`

const scratch = mkdtempSync(join(tmpdir(), 'pool-api-'))
afterAll(() => rmSync(scratch, { recursive: true }))

function extract(entry: EntryPoint): string {
  const declarations = join(entry.directory, entry.files.types)
  const compilerOptions = {
    target: 'es2023',
    lib: ['es2023', 'esnext.disposable'],
    module: 'nodenext',
    types: ['node'],
    strict: true,
    skipLibCheck: true,
  }
  const silent = { default: { logLevel: ExtractorLogLevel.None } }
  const config = ExtractorConfig.prepare({
    configObjectFullPath: undefined,
    packageJsonFullPath: join(entry.directory, 'package.json'),
    configObject: {
      projectFolder: entry.directory,
      mainEntryPointFilePath: declarations,
      newlineKind: 'lf',
      compiler: { overrideTsconfig: { compilerOptions, files: [declarations] } },
      apiReport: {
        enabled: true,
        reportFileName: reportName(entry),
        reportFolder: scratch,
        reportTempFolder: join(scratch, 'temp'),
        // A type that is not exported can still break those who use what mentions it.
        includeForgottenExports: true,
      },
      // Typedoc checks the comments.
      messages: { extractorMessageReporting: silent, tsdocMessageReporting: silent },
    },
  })
  const problems: string[] = []
  Extractor.invoke(config, {
    localBuild: true,
    messageCallback(message) {
      message.handled = true
      if (message.logLevel === ExtractorLogLevel.Error) problems.push(message.text)
    },
  })
  expect(problems).toEqual([])
  return readText(scratch, reportName(entry))
}

test.for(entryPoints)('the public API of $path is as reported', async (entry) => {
  await expect(extract(entry)).toMatchFileSnapshot(
    join(reports, reportName(entry)),
    'if the change is meant, run `npm run api` and add a changeset',
  )
})

test('no entry point that has a report is gone', () => {
  expect(entryPoints.map(reportName)).toEqual(expect.arrayContaining(readdirSync(reports)))
})

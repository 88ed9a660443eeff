import { join } from 'node:path'
import type { Project } from './sandbox.js'
import { checkout } from './workspace.js'

const TSC = join(checkout, 'node_modules/typescript/bin/tsc')
export const TSC_6 = join(checkout, 'integration/node_modules/typescript/bin/tsc6')

export const RESOLUTIONS = ['nodenext', 'bundler'] as const

interface Check {
  resolution: (typeof RESOLUTIONS)[number]
  nodeTypes: boolean
  compiler?: string
}

/**
 * Compiles a program that imports `specifiers`, and checks every declaration file that it reaches.
 * Without `nodeTypes` it has only a browser's.
 */
export function checkTypes(
  project: Project,
  specifiers: string[],
  { resolution, nodeTypes, compiler = TSC }: Check,
): Promise<string> {
  const source = specifiers.flatMap((specifier, index) => [
    `import * as entry${index} from '${specifier}'`,
    '// @ts-expect-error: this compiles only if the module has come out as any',
    `entry${index}.missing`,
    specifier === '@pool/managed'
      ? `void entry${index}.openQueue('mail', undefined, { url: process.env.REDIS_URL })`
      : '',
  ])
  const files = (resolution === 'nodenext' ? ['mts', 'cts'] : ['ts']).map((extension) =>
    project.write(join(resolution, `main.${extension}`), source.join('\n')),
  )
  const compilerOptions = {
    module: resolution === 'nodenext' ? 'nodenext' : 'esnext',
    moduleResolution: resolution,
    target: 'es2022',
    strict: true,
    exactOptionalPropertyTypes: true,
    noEmit: true,
    skipLibCheck: false,
    skipDefaultLibCheck: true,
    ...(nodeTypes
      ? { lib: ['es2022'], types: ['node'], typeRoots: [join(checkout, 'node_modules/@types')] }
      : { lib: ['es2022', 'dom'], types: [] }),
  }
  const config = JSON.stringify({ compilerOptions, files })
  const path = project.write(join(resolution, 'tsconfig.json'), config)
  return project.run(process.execPath, compiler, '--project', path)
}

/** Checks one file as a strict project on Node does, and gives what the compiler prints. */
export function compile(project: Project, name: string, source: string): Promise<string> {
  const flags = '--strict --noEmit --skipLibCheck --module nodenext --types node'.split(' ')
  const typeRoots = ['--typeRoots', join(checkout, 'node_modules/@types')]
  return project.run(process.execPath, TSC, ...flags, ...typeRoots, project.write(name, source))
}

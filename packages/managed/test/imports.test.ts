import { readdirSync, readFileSync } from 'node:fs'
import { posix } from 'node:path'
import { expect, test } from 'vitest'

/** The lowest first. Directories in one entry know nothing of each other. */
const LAYERS = [
  ['base'],
  ['drivers/contract'],
  ['drivers/common'],
  ['drivers/remote'],
  ['drivers/local', 'drivers/redis', 'drivers/postgres'],
  ['custom-store'],
  ['settings'],
  ['runtime'],
  ['features'],
  ['api'],
  ['index.ts', 'otel.ts', 'testing.ts'],
]

const source = new URL('../src/', import.meta.url)
const files = readdirSync(source, { recursive: true, encoding: 'utf8' })
  .map((path) => path.replaceAll('\\', '/'))
  .filter((path) => path.endsWith('.ts'))

const partOf = (file) => LAYERS.flat().find((part) => `${file}/`.startsWith(`${part}/`))
const heightOf = (file) => LAYERS.findIndex((layer) => layer.some((part) => part === partOf(file)))

function importsOf(file) {
  const text = readFileSync(new URL(file, source), 'utf8')
  return Array.from(text.matchAll(/(?:from |import\(?\s?)'(\.[^']*)\.js'/g), ([, path]) =>
    posix.join(posix.dirname(file), `${path}.ts`),
  )
}

test('every source file is in a layer', () => {
  expect(files.length).toBeGreaterThan(LAYERS.length)
  expect(files.filter((file) => !partOf(file))).toEqual([])
})

test('no import runs upward or sideways, not even that of a type', () => {
  const wrong = files.flatMap((file) =>
    importsOf(file)
      .filter((other) => partOf(other) !== partOf(file) && heightOf(other) >= heightOf(file))
      .map((other) => `${file} imports ${other}`),
  )
  expect(wrong).toEqual([])
})

// Puts the files of the page that tsc does not compile beside those that it does.
import { cpSync } from 'node:fs'

cpSync(new URL('../src/page', import.meta.url), new URL('../dist/page', import.meta.url), {
  recursive: true,
  filter: (path) => !/\.(ts|json)$/.test(path),
})

import { existsSync } from 'node:fs'
import { delimiter, join } from 'node:path'

/** The path of the first of these programs on PATH. Without one it says so, and under CI throws. */
export function findProgram(names: string[], advice: string) {
  const directories = (process.env.PATH ?? '').split(delimiter)
  const found = names.flatMap((name) => directories.map((dir) => join(dir, name))).find(existsSync)
  if (found) return found
  const message = `${names[0]} is not on PATH. ${advice}`
  if (process.env.CI === 'true') throw new Error(message)
  console.warn(`Skipping what needs it: ${message}`)
  return undefined
}

import { createInterface } from 'node:readline/promises'
import stringWidth from 'string-width'
import { printable } from '../shared/wording.js'
import { Failure } from './failure.js'

/** Writes a line of the result. Whatever it holds, a terminal shows it and does not obey it. */
export function say(line: string): void {
  process.stdout.write(`${printable(line)}\n`)
}

/** Writes a line that is not part of the result. */
export function note(line: string): void {
  process.stderr.write(`${printable(line)}\n`)
}

export function sayJson(value: unknown): void {
  say(JSON.stringify(value))
}

/** Writes rows under their headings. The headings in `alignRight` are those of numbers. */
export function sayTable(rows: readonly Record<string, string>[], alignRight: string[]): void {
  const columns = Object.keys(rows[0] ?? {}).map((heading) => {
    const cells = [heading, ...rows.map((row) => printable(row[heading] ?? ''))]
    const width = cells.reduce((widest, cell) => Math.max(widest, stringWidth(cell)), 0)
    return cells.map((cell) => {
      const padding = ' '.repeat(width - stringWidth(cell))
      return alignRight.includes(heading) ? padding + cell : cell + padding
    })
  })
  for (let line = 0; line <= rows.length; line++) {
    say(
      columns
        .map((cells) => cells[line])
        .join('  ')
        .trimEnd(),
    )
  }
}

/** Values by their labels. One that is undefined is left out. */
export type Facts = Readonly<Record<string, string | undefined>>

/** Writes each fact on a line, with the values under one another. */
export function sayFacts(facts: Facts): void {
  const known = Object.entries(facts).filter(([, value]) => value !== undefined)
  const width = Math.max(...known.map(([label]) => label.length))
  for (const [label, value] of known) say(`${label.padEnd(width)}  ${value}`)
}

/** Asks a person at a terminal before something is destroyed. A script is taken at its word. */
export async function confirmLoss(question: string, onNo = 'Nothing was deleted.'): Promise<void> {
  if (!process.stdin.isTTY) return
  const prompt = createInterface({ input: process.stdin, output: process.stderr })
  const answer = await new Promise<string>((resolve) => {
    // Ctrl-C and Ctrl-D close it with no answer.
    prompt.once('close', () => resolve(''))
    prompt.question(`${printable(question)} [y/N] `).then(resolve, () => resolve(''))
  })
  prompt.close()
  if (!/^y(es)?$/i.test(answer.trim())) throw new Failure('refused', onNo)
}

/** Shows `describe()` while work goes on: in place on a terminal, and now and then in a log. */
export function showProgress(describe: () => string): () => void {
  const { stderr } = process
  const erase = '\r\u001b[K'
  const show = () => stderr.write(stderr.isTTY ? erase + describe() : `${describe()}\n`)
  const timer = setInterval(show, stderr.isTTY ? 250 : 2000)
  return () => {
    clearInterval(timer)
    if (stderr.isTTY) stderr.write(erase)
  }
}

/** Tells of a likely mistake that does not stop the command. */
export function warn(message: string): void {
  note(`pool: warning: ${message}`)
}

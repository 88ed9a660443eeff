import type { Problem } from '../shared/wire.js'
import { plural } from '../shared/wording.js'
import { Failure, quote } from './failure.js'
import { BadLine, type Line } from './lines.js'

/** The refusals that leave no doubt about what was stored. */
const CERTAIN = new Set<Failure['kind']>(['usage', 'input', 'full', 'refused', 'notFound'])

/** What a push has done so far, exactly enough to go on from where it stopped. */
export class PushProgress {
  added = 0
  duplicates = 0
  /** Every item before this line is stored, or was a duplicate. */
  nextLine: number
  /** Items from `nextLine` to this line may or may not be stored. */
  uncertainThrough: number | undefined

  constructor(firstLine: number) {
    this.nextLine = firstLine
  }

  stored(lines: readonly Line[], added: number): void {
    this.added += added
    this.duplicates += lines.length - added
    this.nextLine = (lines.at(-1)?.number ?? this.nextLine - 1) + 1
  }

  /** Notes the part of a batch that was stored before `error`, and gives what to throw. */
  failed(batch: readonly Line[], error: unknown): unknown {
    const { code, message, added = 0, index = added } = error as Problem
    this.stored(batch.slice(0, index), added)
    this.nextLine = batch[index]?.number ?? this.nextLine
    if (!CERTAIN.has(Failure.from(error).kind)) this.uncertainThrough = batch.at(-1)?.number
    return code === 'ERR_INVALID_ITEM'
      ? new BadLine(this.nextLine, `is refused: ${message}`)
      : error
  }

  summary(queue: string): string {
    const skipped =
      this.duplicates > 0 ? `, and skipped ${plural(this.duplicates, 'duplicate')}` : ''
    return `Stored ${plural(this.added, 'item')} in ${quote(queue)}${skipped}.`
  }

  /** What became of each line, for a push that did not reach the end. */
  account(queue: string): string[] {
    const { nextLine, uncertainThrough: through } = this
    const before =
      this.added + this.duplicates > 0 ? ` That covers the lines before ${nextLine}.` : ''
    const rest =
      through === undefined
        ? `Nothing from line ${nextLine} on was stored.`
        : `Lines ${nextLine} to ${through} may or may not be stored, and none after them is.`
    const resume = `To go on from there, add --from-line ${nextLine}.`
    return [this.summary(queue) + before, nextLine > 1 ? `${rest} ${resume}` : rest]
  }
}

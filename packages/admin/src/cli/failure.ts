import { describeError } from '../describe-error.js'

/** Each exit code, and what `--help` says of it. */
export const EXITS = {
  unexpected: [1, 'something unexpected'],
  usage: [2, 'a wrong command line or settings file'],
  input: [3, 'the input cannot be read, or has a bad line'],
  notFound: [4, 'no such queue, job, dead item or directory'],
  unavailable: [5, 'the store or the application cannot be reached or used'],
  locked: [6, 'the LevelDB directory is in use, and cannot be shared'],
  full: [7, 'the queue is full'],
  refused: [
    8,
    'a wrong token, a read-only dashboard, an action that cannot be done, or a "no" when asked',
  ],
  interrupted: [130, 'a push was interrupted'],
} as const

export type FailureKind = keyof typeof EXITS

const KIND_BY_CODE = new Map<unknown, FailureKind>([
  ['ERR_SETTINGS', 'usage'],
  ['ERR_BAD_REQUEST', 'usage'],
  ['ERR_INVALID_ITEM', 'input'],
  ['ERR_BODY_TOO_LARGE', 'input'],
  ['ERR_NOT_FOUND', 'notFound'],
  ['ERR_POOL_CLOSED', 'unavailable'],
  ['ERR_STORE_UNAVAILABLE', 'unavailable'],
  ['ERR_STORE_FORMAT', 'unavailable'],
  ['ERR_STORE_LOCKED', 'locked'],
  ['ERR_POOL_FULL', 'full'],
  ['ERR_UNAUTHORIZED', 'refused'],
  ['ERR_READ_ONLY', 'refused'],
  ['ERR_UNSUPPORTED', 'refused'],
  ['ERR_CHANGED', 'refused'],
  ['ERR_FOREIGN_HOST', 'refused'],
])

const ADVICE_BY_CODE = new Map<unknown, string>([
  [
    'ERR_UNAUTHORIZED',
    'Give --admin the whole address that the dashboard printed, or its token in POOL_ADMIN_TOKEN or with --token.',
  ],
])

/** Why a command ends badly: a message, further lines for the user, and a kind for the exit code. */
export class Failure extends Error {
  readonly kind: FailureKind
  readonly notes: string[]

  constructor(kind: FailureKind, message: string, ...notes: string[]) {
    super(message)
    this.kind = kind
    this.notes = notes
  }

  static from(error: unknown): Failure {
    if (error instanceof Failure) return error
    const { code, cause } = Object(error) as { code?: unknown; cause?: NodeJS.ErrnoException }
    // Unlike a store that is down, this is a wrong path, and will not mend itself.
    if (code === 'ERR_STORE_UNAVAILABLE' && cause?.code === 'ENOTDIR') {
      return new Failure('notFound', `There is no directory ${cause.path}: a file is in its way.`)
    }
    const advice = ADVICE_BY_CODE.get(code)
    const kind = KIND_BY_CODE.get(code) ?? 'unexpected'
    return new Failure(kind, describeError(error).message, ...(advice ? [advice] : []))
  }

  get exitCode(): number {
    return EXITS[this.kind][0]
  }
}

export function noSuchQueue(name: string, known: readonly string[], ...notes: string[]): Failure {
  const others = known.length > 0 ? `There are: ${known.map(quote).join(', ')}.` : 'There are none.'
  return new Failure('notFound', `No queue is named ${quote(name)}. ${others}`, ...notes)
}

export function quote(name: string): string {
  return JSON.stringify(name)
}

/** Fails if an action met fewer dead items than the ids that it was given. */
export function checkAllFound(ids: readonly string[], found: number): void {
  const missing = new Set(ids).size - found
  if (missing > 0) throw new Failure('notFound', `${missing} of the ids named no dead item.`)
}

/** One quantity that every contender of a case reports. */
export interface Metric {
  /** Its key in a {@link Sample}, and its name in the tables. */
  readonly name: string
  readonly unit: string
  readonly better: 'lower' | 'higher'
}

/** What one process measured: a number for each metric of the case. */
export type Sample = Readonly<Record<string, number>>

/**
 * Does the work in a process of its own, and throws if the result is wrong.
 * It imports its library itself, so that no process holds a rival's code.
 */
export type Contender = () => Promise<Sample>

interface TargetSubject {
  /** The contender that is held to the target. */
  readonly of: string
  /** Default: the first metric of the case. */
  readonly metric?: string
}

/** A goal for one contender. Where `against` names several, the best of them counts. */
export type Target = TargetSubject &
  (
    | { readonly against: readonly string[]; readonly timesBetter: number }
    | { readonly against: readonly string[]; readonly withinTimes: number }
    | { readonly bound: number }
  )

/** One piece of work, done by each contender. */
export interface Case {
  readonly id: string
  readonly title: string
  /** What the work is, in Markdown. It stands above the tables. */
  readonly description: string
  readonly metrics: readonly Metric[]
  readonly contenders: Readonly<Record<string, Contender>>
  readonly targets: readonly Target[]
  /** Puts its first target into the summary of all suites, under this name. */
  readonly headline?: string
  /** Default: the suite's. */
  readonly rounds?: number
  /** The milliseconds after which a contender's process is killed. Default: a minute. */
  readonly timeout?: number
}

/** What a suite has started for its contenders, such as a server. */
export interface Fixture {
  /** Added to the environment of each contender's process. */
  readonly env?: Readonly<Record<string, string>>
  /** Listed with the packages' versions, as in `Redis 7.0.15`. */
  readonly versions?: readonly string[]
  teardown(): Promise<void>
}

/** Cases that share peers and a page, `docs/benchmarks/ID.md`. */
export interface Suite {
  readonly id: string
  /** The packages whose versions stand beside the figures. */
  readonly peers: readonly string[]
  readonly cases: readonly Case[]
  /** How many processes each contender gets. Default: 3. */
  readonly rounds?: number
  /** Runs once, in the parent process, before the first case. */
  setup?(): Promise<Fixture>
}

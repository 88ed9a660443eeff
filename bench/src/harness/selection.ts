import type { Case, Suite } from './suite.js'

/** Names from the command line. An absent list selects everything; `*` stands for any text. */
export interface Filters {
  readonly suite?: readonly string[]
  readonly case?: readonly string[]
  readonly contender?: readonly string[]
}

/** A suite, with the cases and contenders that are to run. */
export interface Selection {
  readonly suite: Suite
  readonly cases: readonly { readonly benchCase: Case; readonly contenders: readonly string[] }[]
}

/** Applies the filters. One that matches nothing is an error, which lists what there is. */
export function select(all: readonly Suite[], filters: Filters): Selection[] {
  const suites = narrow('suite', all, ({ id }) => id, filters.suite)
  const allCases = suites.flatMap((suite) => suite.cases)
  const cases = narrow('case', allCases, ({ id }) => id, filters.case)
  const allNames = cases.flatMap(({ contenders }) => Object.keys(contenders))
  const names = narrow('contender', allNames, String, filters.contender)
  return suites
    .map((suite) => ({
      suite,
      cases: suite.cases
        .filter((benchCase) => cases.includes(benchCase))
        .map((benchCase) => ({
          benchCase,
          contenders: Object.keys(benchCase.contenders).filter((name) => names.includes(name)),
        }))
        .filter(({ contenders }) => contenders.length > 0),
    }))
    .filter((selection) => selection.cases.length > 0)
}

function narrow<T>(
  kind: string,
  items: readonly T[],
  nameOf: (item: T) => string,
  patterns: readonly string[] = ['*'],
): T[] {
  return patterns
    .flatMap((pattern) => {
      const source = pattern.replace(/[^\w*]/g, '\\$&').replaceAll('*', '.*')
      const matches = items.filter((item) => new RegExp(`^${source}$`).test(nameOf(item)))
      if (matches.length > 0) return matches
      const known = [...new Set(items.map(nameOf))].join('\n  ')
      throw new Error(`No ${kind} matches "${pattern}". There are:\n  ${known}`)
    })
    .filter((item, index, chosen) => chosen.indexOf(item) === index)
}

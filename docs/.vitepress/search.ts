import type { DefaultTheme } from 'vitepress'

/** VitePress sends these functions to the browser as text, so they can use nothing outside them. */
export const search: DefaultTheme.LocalSearchOptions = {
  detailedView: true,
  miniSearch: {
    options: {
      // A name counts whole and in parts, so that "retry delay" finds retryDelay.
      tokenize: (text) =>
        text
          .split(/[^\p{L}\p{N}]+/u)
          .flatMap((word) => [...new Set([word, ...word.split(/(?<=[a-z])(?=[A-Z])/)])]),
      // Every word of a query must match, so a question's filler and its plurals must not count.
      processTerm: (word) => {
        const term = word.toLowerCase()
        if (/^(a|an|the|i|my|to|of|in|is|it|do|does|can|how|what|why)$/.test(term)) return null
        return term.length > 3
          ? term.replace(/ies$/, 'y').replace(/(?<=sh|ch|ss)es$|(?<!s)s$/, '')
          : term
      },
    },
    searchOptions: {
      combineWith: 'AND',
      // One wrong letter turns a short word into another: "pool" into "poll".
      fuzzy: (term) => (term.length > 5 ? 0.2 : false),
      boostDocument: (id: string, term, section) => {
        // A module's index only repeats the names of other pages.
        if (/^\/api\/.*\/#/.test(id)) return 0.05
        // These pages are many, or repeat the guides' words, and would otherwise bury them.
        const weight = /^\/(api|benchmarks)/.test(id) ? 0.3 : 1
        const isNamedSo = String(section?.title).toLowerCase() === term
        return isNamedSo ? 2 * weight : weight
      },
    },
  },
}

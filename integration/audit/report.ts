import { type Findings, passed } from './audit.js'

/** How many ids of one kind are named. */
const EXAMPLES = 10

/** A Markdown table with a column for each store, and then what went wrong. */
export function report(all: readonly Findings[]): string {
  const row = (title: string, value: (findings: Findings) => number | undefined): string[] => [
    title,
    ...all.map((findings) => value(findings)?.toLocaleString('en-US') ?? ''),
  ]
  const faults = new Set(all.flatMap((findings) => Object.keys(findings.faults).sort()))
  const rows = [
    ['', ...all.map(({ store }) => store)],
    ['---', ...all.map(() => '---:')],
    ...[...faults].map((name) => row(`fault: ${name}`, (findings) => findings.faults[name])),
    row('items whose push resolved', ({ pushed }) => pushed),
    row('items whose push had no answer', ({ uncertain }) => uncertain),
    row('lost', ({ lost }) => lost.length),
    row('unexpected', ({ unexpected }) => unexpected.length),
    row('duplicated', ({ duplicated }) => duplicated),
    row('dead', ({ dead }) => dead),
    row('unique items checked against their keys', ({ keysChecked }) => keysChecked),
    row('wrong keys', ({ wrongKeys }) => wrongKeys.length),
  ]
  const table = rows.map((cells) => `| ${cells.join(' | ')} |`)
  const verdict = all.every(passed) ? 'The audit passed.' : 'The audit failed.'
  return [...table, '', ...all.flatMap(examples), verdict].join('\n')
}

function examples({ store, lost, unexpected, wrongKeys }: Findings): string[] {
  return Object.entries({ lost, unexpected, 'wrong keys': wrongKeys })
    .filter(([, ids]) => ids.length > 0)
    .map(([kind, ids]) => `${store}, ${kind}: ${ids.slice(0, EXAMPLES).join(' ')}`)
}

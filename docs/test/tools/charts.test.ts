import MarkdownIt from 'markdown-it'
import { expect, test } from 'vitest'
import { formatNumber, formatTable } from '../../../bench/src/harness/format.js'
import { charts } from '../../tools/charts.js'

const render = (text: string) =>
  new MarkdownIt().use(charts, (name: string) => name === 'Pool').render(text)
const HEADER = ['contender', 'time (ms, lower is better)', 'lowest', 'highest']

test('bars start at zero, share one scale, and keep the figures and names as text', () => {
  const table = formatTable(HEADER, [
    ['Pool', ...[500, 400, 600].map(formatNumber)],
    ['<peer>', ...[1500, 1000, 2000].map(formatNumber)],
  ])
  const html = render(`${table}\n\nBetween.\n\n${table}`)
  expect(html).toContain(
    '"row ours"><span>Pool</span><span class="bar" style="--median:25.0%;--low:20.0%;--high:30.0%"',
  )
  expect(html).toContain('"row"><span>&lt;peer&gt;</span><span class="bar" style="--median:75.0%')
  expect(html).toContain('<span>1,500</span>')
  const parts = ['<figure', '<details', '<table', '</details']
  expect(html.match(/<figure|<\/?details|<table|Between/g)).toEqual([...parts, 'Between', ...parts])
})

test('other tables are left alone', () => {
  expect(render(formatTable(['comparison', 'target'], [['a', '2×']]))).not.toContain('<figure')
})

test('a figure that is no number fails the build', () => {
  expect(() => render(formatTable(HEADER, [['Pool', 'n/a', '1', '2']]))).toThrow('"n/a"')
})

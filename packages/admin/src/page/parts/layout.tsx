// The frames that every page puts its content in.
import type { ComponentChildren, JSX } from 'preact'
import { useLayoutEffect, useRef } from 'preact/hooks'
import { printable } from '../../shared/wording.js'
import { linkTo, type Place } from '../place.js'
import { nameOf } from '../text.js'

interface HeadingProps {
  title: string
  /** The queue that a group or a job belongs to. */
  queue?: string
  children?: ComponentChildren
}

/** The way back, and the title. It takes the focus, as the top of a page that was loaded would. */
export function Heading({ title, queue, children }: HeadingProps): JSX.Element {
  const heading = useRef<HTMLHeadingElement>(null)
  useLayoutEffect(() => {
    heading.current?.focus({ preventScroll: true })
    scrollTo(0, 0)
  }, [])
  return (
    <>
      <nav class="meta" aria-label="Breadcrumbs">
        <a href={linkTo({})}>All queues</a>
        {queue && (
          <>
            {' '}
            / <a href={linkTo({ queue })}>{nameOf(queue)}</a>
          </>
        )}
      </nav>
      <div class="bar">
        <h1 ref={heading} tabIndex={-1}>
          {printable(title)}
        </h1>
        {children}
      </div>
    </>
  )
}

/** A titled part of a page. */
export function Section({
  title,
  children,
}: {
  title: string
  children: ComponentChildren
}): JSX.Element {
  return (
    <section class="panel" aria-label={title}>
      <h2>{title}</h2>
      {children}
    </section>
  )
}

/** Values under their labels. One that is undefined is left out. */
export function Figures({
  of,
  kind = 'figures',
}: {
  of: Record<string, ComponentChildren>
  kind?: 'figures' | 'facts'
}): JSX.Element {
  const known = Object.entries(of).filter(([, value]) => value !== undefined)
  return (
    <dl class={kind}>
      {known.map(([label, value]) => (
        <div key={label}>
          <dt>{label}</dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  )
}

/** Rows by their keys, each with its cells by their headings. On a phone, a cell shows its own. */
export function Table({
  rows,
}: {
  rows: [key: string, cells: Record<string, ComponentChildren>][]
}): JSX.Element {
  const headings = Object.keys(rows[0]?.[1] ?? {})
  return (
    <table>
      <thead>
        <tr>
          {headings.map((heading) => (
            <th key={heading} scope="col">
              {heading}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.map(([key, cells]) => (
          <tr key={key}>
            {headings.map((heading) => (
              <td key={heading} data-label={heading}>
                {cells[heading]}
              </td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  )
}

/** Links to the views of one place. */
export function Tabs({
  at,
  names,
  current,
}: {
  at: Place
  names: readonly string[]
  current: string
}): JSX.Element {
  return (
    <nav class="tabs" aria-label="Views">
      {names.map((tab, index) => (
        <a
          key={tab}
          href={linkTo(index > 0 ? { ...at, tab } : at)}
          aria-current={tab === current ? 'page' : undefined}
        >
          {tab.charAt(0).toUpperCase() + tab.slice(1)}
        </a>
      ))}
    </nav>
  )
}

/** A button of a pager. At the end of its way it keeps the focus, which `disabled` would drop. */
export function Turn({
  to,
  children,
}: {
  to: (() => void) | false
  children: string
}): JSX.Element {
  return (
    <button type="button" aria-disabled={!to} onClick={to || undefined}>
      {children}
    </button>
  )
}

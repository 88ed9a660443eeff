import type { JSX } from 'preact'
import { useMemo, useState } from 'preact/hooks'
import { formatValue, type Typed } from '../../shared/values.js'
import type { ErrorView } from '../../shared/wire.js'
import { errorChain, shorten } from '../../shared/wording.js'
import { shown } from '../text.js'

const PREVIEW_LENGTH = 300
const NARROW_LINE = 40

interface ValueProps<Holder> {
  of: Holder
  field: keyof Holder & string
  /** In a narrow column, a value that would wrap is indented instead. */
  isNarrow?: boolean
}

/** A user's value: its start, and all of it on demand. */
export function Value<Holder extends Typed>({
  of,
  field,
  isNarrow,
}: ValueProps<Holder>): JSX.Element {
  const text = useMemo(() => formatValue(of, field), [of, field])
  if (isNarrow && text.length > NARROW_LINE && text.length <= PREVIEW_LENGTH) {
    return <pre>{shown(formatValue(of, field, true))}</pre>
  }
  return (
    <>
      <pre>{shown(shorten(text, PREVIEW_LENGTH))}</pre>
      {text.length > PREVIEW_LENGTH && (
        <Whole label={`Whole ${field}`} text={() => formatValue(of, field, true)} />
      )}
    </>
  )
}

/** A user's text: its start, and all of it on demand. */
export function LongText({ text, noun }: { text: string; noun: string }): JSX.Element {
  return (
    <>
      <p class="lines">{shown(shorten(text, PREVIEW_LENGTH))}</p>
      {text.length > PREVIEW_LENGTH && <Whole label={`Whole ${noun}`} text={() => text} />}
    </>
  )
}

/** An error and its causes, with its stack on demand. */
export function ErrorReport({ error }: { error: ErrorView }): JSX.Element {
  const lines = errorChain(error).map((line, depth) => (depth > 0 ? `Caused by ${line}` : line))
  const { stack = '', message } = error
  const whole = stack.includes(message) ? [stack, ...lines.slice(1)] : [...lines, stack]
  const isCut = stack !== '' || lines.some((line) => line.length > PREVIEW_LENGTH)
  return (
    <div>
      <p class="error-text">
        {shown(lines.map((line) => shorten(line, PREVIEW_LENGTH)).join('\n'))}
      </p>
      {isCut && <Whole label="Whole error" text={() => whole.join('\n')} />}
    </div>
  )
}

/** A text may be a megabyte, so it is laid out only once it is asked for. */
function Whole({ label, text }: { label: string; text: () => string }): JSX.Element {
  const [isOpen, setOpen] = useState(false)
  return (
    <details onToggle={({ currentTarget }) => setOpen(currentTarget.open)}>
      <summary>{label}</summary>
      {isOpen && <pre>{shown(text())}</pre>}
    </details>
  )
}

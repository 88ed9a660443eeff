import { CELL_BYTES } from './board.js'

/** Past so many values, a structured clone is the quicker way. It also bounds a failed attempt. */
const MOST_VALUES = 256

/**
 * Writes a request or a reply as JSON, if that fits in a cell and reads back exactly as a
 * structured clone would. Anything else travels in a message. A last `undefined` is left out.
 */
export function toCellText(values: unknown[]): string | undefined {
  if (values.at(-1) === undefined) values.pop()
  const survey: Survey = { values: 0, characters: 0, objects: [] }
  try {
    for (const value of values) if (!survivesJson(value, survey)) return undefined
    const text = JSON.stringify(values)
    const fits = text.length * 3 <= CELL_BYTES || Buffer.byteLength(text) <= CELL_BYTES
    return fits ? text : undefined
  } catch {
    // A getter has thrown. It will again when the value is cloned, where the error is reported.
    return undefined
  }
}

interface Survey {
  values: number
  characters: number
  readonly objects: object[]
}

function survivesJson(value: unknown, survey: Survey): boolean {
  if (++survey.values > MOST_VALUES) return false
  switch (typeof value) {
    case 'boolean':
      return true
    case 'number':
      return Number.isFinite(value) && !Object.is(value, -0)
    case 'string':
      survey.characters += value.length
      return survey.characters <= CELL_BYTES
    case 'object':
      return value === null || objectSurvivesJson(value, survey)
    default:
      return false
  }
}

function objectSurvivesJson(object: object, survey: Survey): boolean {
  const prototype = Object.getPrototypeOf(object)
  const isArray = Array.isArray(object)
  if (prototype !== (isArray ? Array.prototype : Object.prototype)) return false
  // JSON would turn an object that is reached twice into two.
  if ('toJSON' in object || survey.objects.includes(object)) return false
  survey.objects.push(object)
  if (isArray && object.length > MOST_VALUES) return false
  const keys = Object.keys(object)
  // Indexes are listed first, so this rules out both holes and named properties.
  if (isArray && (keys.length !== object.length || !endsWithIndex(keys))) return false
  for (const key of keys) {
    if (!survivesJson((object as Record<string, unknown>)[key], survey)) return false
  }
  return true
}

function endsWithIndex(keys: string[]): boolean {
  return keys.length === 0 || keys.at(-1) === String(keys.length - 1)
}

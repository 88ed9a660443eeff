// A bundler cannot follow the UMD build of jsonc-parser, and Node cannot load its ES build.
// package.json gives each the other.

import type { Node, ParseError } from 'jsonc-parser'
import * as jsonc from '#jsonc-parser'
import type { SettingsLocation } from '../base/errors.js'
import {
  type Entry,
  parseSectionName,
  resemblesSection,
  settingsError,
  type Warn,
} from './document.js'
import { findKey, hasFields } from './keys.js'

/** The keys under `queue`, `queues.NAME` and `"queue.NAME"`. Comments and last commas may stand. */
export function parseJson(text: string, file: string, warn: Warn): Entry[] {
  const lineAt = lineFinder(text)
  const entries: Entry[] = []

  function* members(node: Node, section?: string): Generator<[string, Node, number]> {
    if (node.type === 'null' && section !== undefined) return
    if (node.type !== 'object') {
      const location = { file, line: lineAt(node.offset), section }
      throw settingsError(location, `must be an object, not ${node.type}`)
    }
    for (const property of node.children ?? []) {
      const [key, value] = property.children as [Node, Node]
      yield [key.value, value, lineAt(key.offset)]
    }
  }

  function readSection(node: Node, section: string, queue: string | undefined, parent = ''): void {
    for (const [name, value, line] of members(node, section)) {
      const key = parent + name
      if (!parent && hasFields(name)) {
        readSection(value, section, queue, `${name}.`)
        continue
      }
      entries.push({
        queue,
        value: jsonc.getNodeValue(value),
        location: { file, line, section, key },
      })
    }
  }

  const errors: ParseError[] = []
  const root = jsonc.parseTree(text, errors, { allowTrailingComma: true, allowEmptyContent: true })
  if (errors[0]) {
    const fault = jsonc.printParseErrorCode(errors[0].error).replace(/\B[A-Z]/g, ' $&')
    const location = { file, line: lineAt(errors[0].offset) }
    throw settingsError(location, `is not valid JSON: ${fault.toLowerCase()}`)
  }
  const others: Required<Omit<SettingsLocation, 'section'>>[] = []
  for (const [key, node, line] of root ? members(root) : []) {
    const target = parseSectionName(key.trim())
    if (target) {
      readSection(node, key, target.queue)
    } else if (key.trim().toLowerCase() === 'queues') {
      for (const [name, section] of members(node, key)) readSection(section, `${key}.${name}`, name)
    } else if (key !== '$schema') {
      others.push({ file, line, key })
    }
  }
  // An application may keep other things in the file, but not what looks meant for us.
  for (const other of others) {
    const remedy = 'settings stand under "queue" or "queues"'
    const isMisplaced = entries.length === 0 && (findKey(other.key) || hasFields(other.key))
    if (isMisplaced || resemblesSection(other.key))
      throw settingsError(other, `is not a section; ${remedy}`)
    warn(other, `is ignored; ${remedy}`)
  }
  return entries
}

/** Offsets are asked for in rising order, so the text is crossed once. */
function lineFinder(text: string): (offset: number) => number {
  let line = 1
  let position = 0
  return (offset) => {
    for (; position < offset; position++) if (text[position] === '\n') line++
    return line
  }
}

import { printable } from '../shared/wording.js'

/** The element below `root` that the markup marks with this `data-part`. */
export function part<E extends Element = HTMLElement>(root: ParentNode, name: string): E {
  const element = root.querySelector<E>(`[data-part="${name}"]`)
  if (!element) throw new Error(`The page has no part named ${name}`)
  return element
}

export function copyOfTemplate(name: string): DocumentFragment {
  return document.importNode(part<HTMLTemplateElement>(document, `${name}-template`).content, true)
}

export function elementFromTemplate(name: string): HTMLElement {
  return copyOfTemplate(name).firstElementChild as HTMLElement
}

/**
 * The one way in which data gets onto the page: as text. Text that has not changed is left alone, so
 * that a selection survives a refresh and a screen reader does not say it again.
 */
export function setText(element: Element, text: string): void {
  const shown = text
    .split(/\r?\n/)
    .map((line) => printable(line.replaceAll('\t', '  ')))
    .join('\n')
  if (element.textContent !== shown) element.textContent = shown
}

type Holder = Record<string, unknown>

/** A function of the user's module, bound to what holds it. */
export type Exported = (input: unknown) => unknown

/** Loads the user's module, and returns a way to find its functions by name. */
export async function loadExports(url: string): Promise<(name: string) => Exported> {
  const namespace: Holder = await import(url)
  // Node only guesses at the names of a CommonJS module. All of them are on its default export.
  const holders: Holder[] = [namespace, Object(namespace.default)]
  const holds = (holder: Holder, name: string): boolean =>
    Object.hasOwn(holder, name) && typeof holder[name] === 'function'

  const find = (name: string): Exported => {
    const candidates = holders.filter((holder) => holds(holder, name))
    const wanted = candidates[0]?.[name]
    // Where both hold it, the default export is the `this` that a CommonJS function expects.
    const holder = candidates.findLast((candidate) => candidate[name] === wanted)
    if (holder) return (wanted as Exported).bind(holder)
    const names = holders.flatMap((each) => Object.keys(each).filter((key) => holds(each, key)))
    const offered = [...new Set(names)].join(', ') || 'none'
    throw new TypeError(`${url} exports no function ${JSON.stringify(name)}. It has: ${offered}`)
  }

  const found = new Map<string, Exported>()
  return (name) => {
    if (!found.has(name)) found.set(name, find(name))
    return found.get(name) as Exported
  }
}

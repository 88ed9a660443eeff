/** Every object that a clone of `root` reaches. */
export function objectsIn(root: unknown): Set<object> {
  const objects = new Set<object>()
  const visit = (value: unknown): void => {
    if (typeof value === 'object' && value !== null) objects.add(value)
  }
  visit(root)
  // A set's iterator also reaches what is added on the way, so depth needs no stack.
  for (const object of objects) {
    if (object instanceof Map) for (const entry of object) entry.forEach(visit)
    else if (object instanceof Set) object.forEach(visit)
    else if (!ArrayBuffer.isView(object)) Object.values(object).forEach(visit)
  }
  return objects
}

// Where on the dashboard the operator is. It stands after the `#`, so the server has a single page,
// under any prefix, and a name may hold any character.
import { spellName } from '../shared/wording.js'
import { encodeQuery, setToken } from './api.js'
import { Cell } from './cell.js'
import { link } from './resource.js'

/** With no `queue` it is the overview. */
export type Place = Partial<Record<'queue' | 'tab' | 'group' | 'job' | 'search', string>>

/** A token in the address is kept, and taken out of it, so that no copied link gives it away. */
function current(): Place {
  const { token, ...here } = Object.fromEntries(new URLSearchParams(location.hash.slice(1)))
  if (token !== undefined) {
    setToken(token)
    history.replaceState(null, '', linkTo(here))
    link.value = { state: 'connecting' }
  }
  return here
}

/** The place in the address bar. */
export const place = new Cell<Place>(current())
addEventListener('hashchange', () => {
  place.value = current()
})

/** The link to a place. With the path, since `<base>` would make a bare `#` leave the page. */
export function linkTo(target: Place): string {
  const queue = target.queue && spellName(target.queue)
  return `${location.origin}${location.pathname}${location.search}#${encodeQuery({ ...target, queue })}`
}

/** Changes the place with no new entry in the history. */
export function replacePlace(target: Place): void {
  history.replaceState(null, '', linkTo(target))
  place.value = target
}

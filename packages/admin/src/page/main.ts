import { fetchQueues, setToken, Unauthorized } from './api.js'
import { Board } from './board.js'
import { part, setText } from './dom.js'
import { report } from './report.js'
import type { Tone } from './statuses.js'

const REFRESH_INTERVAL = 1000
/** A tab in the background goes on slowly, so that its title still warns. */
const HIDDEN_REFRESH_INTERVAL = 15_000
const TOAST_TIME = 8000

type Link = 'live' | 'offline' | 'signed-out'

const LINKS: Record<Link, { label: string; tone: Tone }> = {
  live: { label: 'Live', tone: 'good' },
  offline: { label: 'Not connected', tone: 'bad' },
  'signed-out': { label: 'Signed out', tone: 'calm' },
}

const tokenInput = part<HTMLInputElement>(document, 'token')
let refreshTimer: number | undefined
let toastTimer: number | undefined
let latestRefresh = 0
let updatedAt: Date | undefined

const board = new Board(async (action) => {
  const toast = part(document, 'toast')
  await report(toast, action)
  clearTimeout(toastTimer)
  toastTimer = setTimeout(() => setText(toast, ''), TOAST_TIME)
  await refresh()
})

async function refresh(): Promise<void> {
  clearTimeout(refreshTimer)
  const ticket = ++latestRefresh
  const answer = await fetchQueues().catch((error: Error) => error)
  // A later refresh has taken over, and this answer may be from before an action.
  if (ticket !== latestRefresh) return
  if (answer instanceof Unauthorized) return askForToken()
  refreshTimer = setTimeout(refresh, document.hidden ? HIDDEN_REFRESH_INTERVAL : REFRESH_INTERVAL)
  if (answer instanceof Error) return showOffline(answer)
  updatedAt = new Date()
  board.update(answer)
  showLink('live')
}

function showLink(link: Link): void {
  const state = part(document, 'link-state')
  setText(state, LINKS[link].label)
  state.dataset.tone = LINKS[link].tone
  if (link !== 'live') document.title = `${LINKS[link].label} · Queues`
  part(document, 'offline').hidden = link !== 'offline'
  part(document, 'sign-in').hidden = link !== 'signed-out'
  part(document, 'board').hidden = link === 'signed-out' || !updatedAt
  part(document, 'board').classList.toggle('stale', link === 'offline')
}

function showOffline({ message }: Error): void {
  const age = updatedAt ? ` What you see is from ${updatedAt.toLocaleTimeString()}.` : ''
  setText(part(document, 'offline'), `${message}${age} Still trying.`)
  showLink('offline')
}

function askForToken(): void {
  const message = part(document, 'sign-in-error')
  if (setToken('')) setText(message, 'That token was refused.')
  for (const dialog of document.querySelectorAll('dialog')) dialog.close()
  showLink('signed-out')
  tokenInput.focus()
}

part(document, 'sign-in').onsubmit = (event) => {
  event.preventDefault()
  setText(part(document, 'sign-in-error'), '')
  setToken(tokenInput.value.trim())
  tokenInput.value = ''
  refresh()
}
document.addEventListener('visibilitychange', () => document.hidden || refresh())
refresh()

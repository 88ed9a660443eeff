import type { JSX } from 'preact'
import { useEffect, useRef } from 'preact/hooks'
import { setToken } from './api.js'
import { link } from './resource.js'
import { useTitle } from './text.js'

/** Asks for the token. */
export function SignIn({ wasRefused }: { wasRefused: boolean }): JSX.Element {
  const field = useRef<HTMLInputElement>(null)
  useTitle('Signed out')
  useEffect(() => field.current?.focus(), [])
  const submit = (event: Event): void => {
    event.preventDefault()
    setToken(field.current?.value.trim() ?? '')
    link.value = { state: 'connecting' }
  }
  return (
    <form class="panel sign-in" onSubmit={submit}>
      <h1>Sign in</h1>
      <p>
        These queues need a token. Open the address that the dashboard printed at its start, or type
        the token here. It is kept until you close this tab.
      </p>
      <label>
        Token <input ref={field} type="password" autocomplete="off" required />
      </label>
      <p class="error-text" role="alert">
        {wasRefused && 'That token was refused.'}
      </p>
      <button type="submit" class="primary">
        Sign in
      </button>
    </form>
  )
}

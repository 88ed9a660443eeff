import type { Client, ClientConfig } from 'pg'

/** `pg.Client`, or a class like it. */
export type ClientClass = new (config: ClientConfig) => Client

/** The class of client that honours a URL's `channel_binding`, which `pg` skips. */
export function clientClassFor(Base: ClientClass, url: string): ClientClass {
  const mode = new URLSearchParams(url.slice(url.indexOf('?') + 1)).get('channel_binding')
  if (mode !== 'prefer' && mode !== 'require') return Base
  return class extends Base {
    constructor(config: ClientConfig) {
      super({ ...config, enableChannelBinding: true })
      if (mode === 'require') requireBinding(this)
    }
  }
}

/** `pg` binds if the server offers to. Otherwise this hangs up, before any password is sent. */
function requireBinding(client: Client): void {
  const { connection } = client
  const canBind = 'enableChannelBinding' in client
  let state: 'unbound' | 'offered' | 'bound' = 'unbound'
  const hangUp = (): void => {
    const why = canBind
      ? 'the server does not offer it. It needs SSL, and a password checked by SCRAM'
      : 'SASL with it needs pg 8.14 or later'
    connection.stream.destroy(new Error(`The URL has channel_binding=require, but ${why}`))
  }
  connection
    .prependListener('authenticationSASL', ({ mechanisms }: { mechanisms: string[] }) => {
      if (canBind && client.ssl && mechanisms.includes('SCRAM-SHA-256-PLUS')) state = 'offered'
      else hangUp()
    })
    .prependListener('authenticationSASLFinal', () => {
      if (state === 'offered') state = 'bound'
    })
    .prependListener('authenticationCleartextPassword', hangUp)
    .prependListener('authenticationMD5Password', hangUp)
    .prependListener('readyForQuery', () => state === 'bound' || hangUp())
}

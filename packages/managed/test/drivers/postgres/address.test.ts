import { inspect } from 'node:util'
import { expect, test } from 'vitest'
import { checkPostgresUrl } from '../../../src/drivers/postgres/address.js'
import { postgresStore } from '../../../src/index.js'

test.each([
  ['jdbc:postgresql://h/d?user=u&password=p', 'postgresql://h/d?user=u&password=p'],
  ['postgres://h/d?sslrootcert=system', 'postgres://h/d?sslmode=verify-full'],
  ['postgres://h/d?sslmode=require&sslrootcert=system', 'postgres://h/d?sslmode=verify-full'],
  ['postgres://h/d?ssl=false', 'postgres://h/d?ssl=0'],
  ['postgres://h?dbname=d', 'postgres://h/d?dbname=d'],
  ['postgres://u@/d?host=/run/pg', 'postgres://u@/d?host=/run/pg'],
  ['postgres://h/d?schema=public&pgbouncer=true', 'postgres://h/d?schema=public&pgbouncer=true'],
])('%s is given to pg as %s', (url, expected) => {
  expect(checkPostgresUrl(url)).toBe(expected)
})

test.each([
  ['tls=true', /the option tls/],
  ['sslMode=require', /the option sslMode/],
  ['hostaddr=192.0.2.1', /the option hostaddr/],
  ['service=main', /the option service/],
  ['sslcrl=/crl.pem', /the option sslcrl/],
  ['require_auth=scram-sha-256', /the option require_auth/],
  ['sslmode=requre', /value for sslmode.*verify-full/],
  ['gssencmode=require', /value for gssencmode/],
  ['target_session_attrs=standby', /value for target_session_attrs/],
  ['host=a,b', /one host/],
  ['sslmode=require&sslmode=disable', /two different values/],
  ['ssl=true&sslmode=disable', /both/],
  ['sslrootcert=system&sslmode=disable', /needs sslmode=verify-full/],
  ['password=a&secret=b', /percent-encoding/],
])('?%s is refused with the reason, and without the password', (query, reason) => {
  const url = `postgres://u:secret@h/d?${query}`
  expect(() => postgresStore({ url })).toThrow(reason)
  expect(() => postgresStore({ url })).toThrow(
    expect.toSatisfy((error) => error.code === 'ERR_SETTINGS' && !/secret/.test(inspect(error))),
  )
})

test('an unknown option of the store is refused', () => {
  expect(() => postgresStore({ url: 'postgres://h/d', schema: 'a' } as never)).toThrow(TypeError)
})

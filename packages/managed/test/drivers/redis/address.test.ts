import { inspect } from 'node:util'
import { expect, test } from 'vitest'
import { redisStore } from '../../../src/api/stores/redis.js'
import { parseRedisUrl } from '../../../src/drivers/redis/address.js'

const at = (...pairs: [string, number][]) => pairs.map(([host, port]) => ({ host, port }))

test.each([
  ['redis://cache', { kind: 'server', endpoints: at(['cache', 6379]), db: 0, tls: undefined }],
  [' REDIS://[::1]:7000/2 ', { endpoints: at(['::1', 7000]), db: 2 }],
  [
    'redis://:7000?db=4&pool_size=100&idle_timeout=180s',
    { endpoints: at(['127.0.0.1', 7000]), db: 4 },
  ],
  ['redis://app:p%40ss@h/', { username: 'app', password: 'p@ss' }],
  ['redis://secret@h', { username: undefined, password: 'secret' }],
  ['redis://:a@b/c?d#e%@h:1/3', { password: 'a@b/c?d#e%', endpoints: at(['h', 1]), db: 3 }],
  ['redis://:a?b=c@h:1/3?db=1', { password: 'a?b=c', endpoints: at(['h', 1]), db: 3 }],
  ['redis://app:12?b=c@h', { username: 'app', password: '12?b=c', endpoints: at(['h', 6379]) }],
  ['redis://h?password=a@b&client_name=web', { password: 'a@b', clientName: 'web' }],
  ['rediss://h', { tls: { verify: true } }],
  ['rediss://h?insecureskipverify=true', { tls: { verify: false } }],
  ['rediss://h?skipverify=false', { tls: { verify: true } }],
  ['redis+socket:///run/r@1.sock?db=2', { kind: 'socket', socketPath: '/run/r@1.sock', db: 2 }],
  ['redis+socket://pw@/run/my%20r.sock', { socketPath: '/run/my r.sock', password: 'pw' }],
  ['unix:///run/r.sock', { kind: 'socket', socketPath: '/run/r.sock' }],
  [
    'redis+sentinel://:pw@a:1,b/5?mastername=m&sentinelusername=u&sentinelpassword=s',
    {
      kind: 'sentinel',
      endpoints: at(['a', 1], ['b', 26379]),
      masterName: 'm',
      db: 5,
      password: 'pw',
      sentinelUsername: 'u',
      sentinelPassword: 's',
      tls: undefined,
    },
  ],
  ['rediss+sentinel://a?master_name=m', { masterName: 'm', tls: { verify: true } }],
  ['redis+sentinels://a?MasterName=m', { masterName: 'm', tls: { verify: true } }],
  [
    'redis+cluster://u:pw@a:1,b:2,[::1]/0',
    { kind: 'cluster', endpoints: at(['a', 1], ['b', 2], ['::1', 6379]), tls: undefined },
  ],
  ['rediss+cluster://a', { kind: 'cluster', tls: { verify: true } }],
  ['redis+clusters://a', { kind: 'cluster', tls: { verify: true } }],
  ['addrs=127.0.0.1:6379 db=0', { kind: 'server', endpoints: at(['127.0.0.1', 6379]), db: 0 }],
  ['addrs=a:1,b:2 password=p%40', { kind: 'cluster', password: 'p%40' }],
  ['network=tcp,addr=:6380,password=pw,db=1', { endpoints: at(['127.0.0.1', 6380]), db: 1 }],
  ['redis://h?database=3', { db: 3 }],
  ['redis://h/1?database=3', { db: 1 }],
  ['valkey://h', { kind: 'server', tls: undefined }],
  ['valkeys://h', { tls: { verify: true } }],
  ['valkeys+cluster://h', { kind: 'cluster', tls: { verify: true } }],
  ['redis://h?tls=true', { tls: { verify: true } }],
  ['addrs=h ssl=True', { tls: { verify: true } }],
  ['redis://h?tls=false', { tls: undefined }],
  ['rediss://h?ssl_cert_reqs=CERT_NONE', { tls: { verify: false } }],
  ['rediss://h?ssl_ca_certs=/ca.pem&sni=x', { tls: { caFile: '/ca.pem', serverName: 'x' } }],
  ['redis://h?family=6', { family: 6 }],
  ['redis+sentinel://a?sentinel_master_id=m', { masterName: 'm' }],
  ['addrs=a,b sentinelmasterid=m', { kind: 'sentinel', masterName: 'm' }],
  ['addrs=h password=a,b=c db=1', { password: 'a,b=c', db: 1 }],
  ['addr=h,password=a,b,db=1', { password: 'a,b', db: 1 }],
  ['redis://:a,b@h', { password: 'a,b', endpoints: at(['h', 6379]) }],
  ['network=unix addrs=/run/r.sock db=1', { kind: 'socket', socketPath: '/run/r.sock', db: 1 }],
])('%s is understood', (url, expected) => {
  expect(parseRedisUrl(url)).toMatchObject(expected)
})

test.each([
  ['', /must look like/],
  ['secret', /must look like/],
  ['http://:secret@h', /must start with/],
  ['redis://:secret@a,b', /several hosts/],
  ['redis://:secret@h:99999', /port from 1/],
  ['redis://user:secret', /HOST:PORT/],
  ['redis://:secret@h/one', /database/],
  ['redis+sentinel://:secret@a,b', /mastername/],
  ['redis+cluster://:secret@a,b/1', /only 0/],
  ['redis+cluster://:secret@a,,b', /HOST:PORT/],
  ['redis+socket://secret@', /path of the socket/],
  ['redis://:secret@h?tsl=true', /unknown option tsl/],
  ['redis://:secret@h?keyPrefix=a', /unknown option keyPrefix/],
  ['redis://h?password=a&secret=b', /percent-encoding/],
  ['addrs=h password=a secret', /percent-encoding/],
  ['redis://:secret@h?tls', /no value/],
  ['redis://:secret@h?tls=maybe', /true or false/],
  ['rediss://:secret@h?tls=false', /tls=false/],
  ['redis://:secret@h?cacert=/ca.pem', /rediss:/],
  ['rediss://:secret@h?cert=/c.pem', /both cert and key/],
  ['redis+socket://secret@/r.sock?tls=true', /TLS/],
  ['redis://:secret@h?db=1&database=2', /two different values for db/],
  ['redis://:secret@h?password=other', /two different values for password/],
  ['redis+cluster://:secret@h?database=3', /only 0/],
  ['redis+cluster://:secret@h?addr=b', /hosts before the path/],
  ['redis://:secret@h?mastername=m', /redis\+sentinel/],
  ['redis://:secret@h?family=5', /0, 4 or 6/],
])('%j is refused with the reason, and without the password', (url, reason) => {
  const error = (() => {
    try {
      return redisStore({ url })
    } catch (error) {
      return error
    }
  })()
  expect(error).toMatchObject({ code: 'ERR_SETTINGS', message: expect.stringMatching(reason) })
  expect(inspect(error)).not.toContain('secret')
})

test('a Redis store needs a URL or an ioredis client', () => {
  expect(() => redisStore({})).toThrow(/needs a url/)
  expect(() => redisStore({ url: 'redis://h', prefx: 'a' } as never)).toThrow(/prefx.*prefix/)
  expect(() => redisStore({ client: {} as never })).toThrow(TypeError)
})

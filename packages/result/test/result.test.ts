import { runInNewContext } from 'node:vm'
import { describe, expect, it } from 'vitest'
import { attempt, err, isResult, ok, type Result, resultFromJSON } from '../src/index.js'

const boom = new Error('boom')
const good: Result<number> = ok(2)
const bad = err(boom) as Result<number>
const never = () => expect.unreachable()
const thrownBy = (fn: () => unknown) => {
  try {
    fn()
  } catch (error) {
    return error as Error
  }
  return expect.unreachable()
}

describe('Result', () => {
  it('holds either a value or an error, and says which', () => {
    expect({ ...good }).toStrictEqual({ ok: true, value: 2 })
    expect({ ...bad }).toStrictEqual({ ok: false, error: boom })
    expect([good.isOk(), good.isErr(), bad.isOk(), bad.isErr()]).toEqual([true, false, false, true])
  })

  it('is never thenable, even around a promise', async () => {
    const around = ok(Promise.resolve(1))
    expect(await around).toBe(around)
    expect(await bad).toBe(bad)
  })

  it('is not confused with a look-alike', () => {
    expect([good, bad, ok()].map(isResult)).toEqual([true, true, true])
    for (const other of [{ ok: true, value: 1 }, new Response(), null, undefined, 'ok', ok]) {
      expect(isResult(other)).toBe(false)
    }
  })

  it('calls only the callback of its own side', () => {
    expect(good.map((n) => n * 2)).toStrictEqual(ok(4))
    expect(bad.map(never)).toBe(bad)
    expect(bad.mapErr((error) => error.message)).toStrictEqual(err('boom'))
    expect(good.mapErr(never)).toBe(good)
    expect(good.andThen((n) => err(n))).toStrictEqual(err(2))
    expect(bad.andThen(never)).toBe(bad)
    expect(bad.orElse((error) => ok(error.message))).toStrictEqual(ok('boom'))
    expect(good.orElse(never)).toBe(good)
    expect(good.match({ ok: (n) => n + 1, err: never })).toBe(3)
    expect(bad.match({ ok: never, err: (error) => error })).toBe(boom)
  })

  it('unwraps to its value, falsy ones included', () => {
    const zero = ok(0)
    expect([zero.unwrap(), zero.unwrapOr(1), zero.unwrapOrElse(never), zero.expect('x')]).toEqual([
      0, 0, 0, 0,
    ])
    expect(ok(undefined).unwrapOr(1)).toBeUndefined()
  })

  it('falls back, or throws, on an error', () => {
    expect(bad.unwrapOr(7)).toBe(7)
    expect(bad.unwrapOrElse((error) => error.message)).toBe('boom')
    expect(thrownBy(() => bad.unwrap())).toBe(boom)
    expect(thrownBy(() => err(404).unwrap()).cause).toBe(404)
    expect(thrownBy(() => bad.expect('no config'))).toMatchObject({
      message: 'no config',
      cause: boom,
    })
  })
})

describe('attempt', () => {
  it('gives a Result at once for a synchronous function', () => {
    expect(attempt(() => null)).toStrictEqual(ok(null))
    const result = attempt(() => {
      throw boom
    })
    expect(!result.ok && result.error).toBe(boom)
  })

  it('gives a promise that never rejects for an asynchronous one', async () => {
    await expect(attempt(async () => 1)).resolves.toStrictEqual(ok(1))
    const result = await attempt(() => Promise.reject(boom))
    expect(!result.ok && result.error).toBe(boom)
  })

  it.each([undefined, null, 'text', 0, 1n, Symbol('s'), Object.create(null)].map((v) => [v]))(
    'makes a thrown non-Error the cause of an Error (%#)',
    async (thrown) => {
      const raise = () => {
        throw thrown
      }
      for (const result of [attempt(raise), await attempt(async () => raise())]) {
        const error = result.match({ ok: never, err: (error) => error })
        expect(error).toBeInstanceOf(Error)
        expect(Object.hasOwn(error, 'cause')).toBe(true)
        expect(error.cause).toBe(thrown)
      }
    },
  )

  it("keeps another realm's Error as the same object", async () => {
    const foreign = runInNewContext('new Error("far")')
    const result = await attempt(() => Promise.reject(foreign))
    expect(!result.ok && result.error).toBe(foreign)
  })

  it('refuses a non-function', () => {
    expect(() => attempt(5 as never)).toThrow(/fn.*5/)
  })
})

describe('resultFromJSON', () => {
  const revive = (result: Result<unknown, unknown>) =>
    resultFromJSON(JSON.parse(JSON.stringify(result)))
  const reviveError = (error: unknown) =>
    revive(err(error)).match({ ok: never, err: (revived) => revived })

  it.each([[undefined], [null], [0], [{ ok: false }], [['a']]])('revives the value %j', (value) => {
    expect(revive(ok(value))).toStrictEqual(ok(value))
  })

  it('revives the name, message, code and whole chain of causes', () => {
    const root = new RangeError('root', { cause: { status: 503 } })
    const top = Object.assign(new Error('top', { cause: root }), { name: 'Mine', code: 'E_TOP' })
    const revived = reviveError(top)
    expect(revived).toBeInstanceOf(Error)
    expect(revived).toMatchObject({ name: 'Mine', message: 'top', code: 'E_TOP' })
    expect(revived.cause).toBeInstanceOf(RangeError)
    expect(revived.cause).toMatchObject({ message: 'root', cause: { status: 503 } })
    expect(Object.keys(revived.cause as Error)).toEqual([])
  })

  it('leaves plain errors plain, even those shaped like an Error', () => {
    for (const plain of ['text', 404, null, { name: 'Error', message: 'data' }]) {
      expect(reviveError(plain)).toStrictEqual(plain)
    }
  })

  it('survives causes that JSON cannot hold', () => {
    const looping = new Error('loop')
    looping.cause = new Error('back', { cause: looping })
    expect(reviveError(looping).cause).toMatchObject({ message: 'back' })
    expect(reviveError(new Error('big', { cause: 10n })).cause).toContain('10')
  })

  it('writes a fixed format, without the stack', () => {
    expect(JSON.stringify([ok(1), err(boom)])).toBe(
      '[{"ok":true,"value":1},{"ok":false,"error":{"name":"Error","message":"boom"},"errorDepth":1}]',
    )
  })

  it.each([[null], ['{"ok":true}'], [{}], [{ ok: 1 }], [{ ok: false, errorDepth: 1e15 }]])(
    'refuses %j',
    (plain) => {
      expect(() => resultFromJSON(plain)).toThrow(TypeError)
    },
  )
})

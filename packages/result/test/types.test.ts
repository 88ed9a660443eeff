// The type checker runs these: `typecheck` covers this directory.
import { expectTypeOf, it } from 'vitest'
import {
  AsyncSeqResult,
  attempt,
  type Err,
  err,
  isResult,
  type Ok,
  ok,
  type Result,
  ResultPool,
  resultFromJSON,
  SeqResult,
} from '../src/index.js'

const result = ok(1) as Result<number, 'gone'>

it('narrows a Result by ok, isOk, isErr and isResult', () => {
  if (result.ok) expectTypeOf(result.value).toEqualTypeOf<number>()
  else expectTypeOf(result.error).toEqualTypeOf<'gone'>()
  if (result.isOk()) expectTypeOf(result).toEqualTypeOf<Ok<number>>()
  else expectTypeOf(result).toEqualTypeOf<Err<'gone'>>()
  if (result.isErr()) expectTypeOf(result.error).toEqualTypeOf<'gone'>()
  else expectTypeOf(result.value).toEqualTypeOf<number>()
  const anything: unknown = result
  if (isResult(anything)) expectTypeOf(anything).toEqualTypeOf<Result<unknown, unknown>>()
  // @ts-expect-error The value is out of reach until the Result is narrowed.
  result.value
})

it('infers through the methods', () => {
  expectTypeOf(result.map(String)).toEqualTypeOf<Result<string, 'gone'>>()
  expectTypeOf(result.mapErr((e) => e.length)).toEqualTypeOf<Result<number, number>>()
  expectTypeOf(
    result.andThen((n) => (n > 1 ? ok(`${n}`) : n > 0 ? err(new RangeError()) : err(404 as const))),
  ).toEqualTypeOf<Result<string, 'gone' | RangeError | 404>>()
  expectTypeOf(result.orElse(() => ok(null))).toEqualTypeOf<Result<number | null, never>>()
  expectTypeOf(result.match({ ok: (n) => n, err: (e) => e })).toEqualTypeOf<number | 'gone'>()
  expectTypeOf(result.unwrap()).toEqualTypeOf<number>()
  expectTypeOf(result.unwrapOr(null)).toEqualTypeOf<number | null>()
  expectTypeOf(ok(1).map((n) => n > 0)).toEqualTypeOf<Result<boolean, never>>()
  expectTypeOf(resultFromJSON<number>({ ok: true })).toEqualTypeOf<Result<number>>()
})

it('infers through a Result that was built in several branches', () => {
  const parse = (text: string) =>
    text === '' ? err('empty' as const) : text === '?' ? err(new Error()) : ok(Number(text))
  expectTypeOf(parse('1').map((n) => n + 1)).toEqualTypeOf<Result<number, 'empty' | Error>>()
  expectTypeOf(SeqResult.from([parse('1')])).toEqualTypeOf<SeqResult<number, 'empty' | Error>>()
})

it('works on a Result whose types are parameters', () => {
  const wrap = <T, E>(input: Result<T, E>): Result<T[], E> => input.map((value) => [value])
  const open = <T, E>(input: Result<T, E>): T => input.andThen((value) => ok(value)).unwrap()
  const seq = <T, E>(input: Result<T, E>[]): SeqResult<T, E> => SeqResult.from(input)
  expectTypeOf(open(wrap(result))).toEqualTypeOf<number[]>()
  expectTypeOf(seq([result])).toEqualTypeOf<SeqResult<number, 'gone'>>()
})

it('makes attempt asynchronous only for an asynchronous function', () => {
  expectTypeOf(attempt(() => 1)).toEqualTypeOf<Result<number>>()
  expectTypeOf(attempt(async () => 1)).toEqualTypeOf<Promise<Result<number>>>()
  expectTypeOf(attempt(() => JSON.parse('1')).ok).toEqualTypeOf<boolean>()
  expectTypeOf(
    attempt(() => {
      throw new Error()
    }),
  ).toEqualTypeOf<Result<never>>()
  expectTypeOf(attempt((): number | Promise<number> => 1)).toEqualTypeOf<
    Result<number> | Promise<Result<number>>
  >()
})

it('infers through the steps and ends of both sequences', () => {
  const seq = SeqResult.from<number | null, 'gone'>([result]).filter((n) => n !== null)
  expectTypeOf(seq).toEqualTypeOf<SeqResult<number, 'gone'>>()
  expectTypeOf(seq.flatMap((n) => [`${n}`])).toEqualTypeOf<SeqResult<string, 'gone'>>()
  expectTypeOf(seq.flatMap((n) => attempt(() => `${n}`))).toEqualTypeOf<
    SeqResult<string, 'gone' | Error>
  >()
  expectTypeOf(seq.chain([ok('a')]).intersperse(null)).toEqualTypeOf<
    SeqResult<number | string | null, 'gone'>
  >()
  expectTypeOf(seq.tryCollect()).toEqualTypeOf<Result<number[], 'gone'>>()

  const later = AsyncSeqResult.from(seq).map(async (n) => `${n}`)
  expectTypeOf(later).toEqualTypeOf<AsyncSeqResult<string, 'gone'>>()
  expectTypeOf(later.flatMap(async (s) => [s.length])).toEqualTypeOf<
    AsyncSeqResult<number, 'gone'>
  >()
  expectTypeOf(later.reduce(async (n, s) => n + s.length, 0)).toEqualTypeOf<
    Promise<Result<number, 'gone'>>
  >()
  expectTypeOf<keyof AsyncSeqResult<1> & string>().toEqualTypeOf<keyof SeqResult<1> & string>()
})

it("holds a pool's tasks to its type", () => {
  const pool = new ResultPool<number>()
  pool.go(async ({ workerIndex }) => (workerIndex > 0 ? 1 : err(new Error())))
  pool.go(() => ok(1))
  // @ts-expect-error A string is not a number.
  pool.go(() => 'one')
  expectTypeOf(pool.wait).returns.toEqualTypeOf<Promise<SeqResult<number>>>()
  expectTypeOf(pool.stream).returns.toEqualTypeOf<AsyncSeqResult<number>>()
})

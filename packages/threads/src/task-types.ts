import type { Transfer } from './transfer.js'

/** The module of a pool that was given no type: any name, any input, an unknown output. */
export type UntypedModule = Record<string, (input: unknown) => unknown>

/** The names of a module's functions that can be called with one input. */
export type ExportName<Module> = {
  [Name in keyof Module & string]: Module[Name] extends (input: never) => unknown ? Name : never
}[keyof Module & string]

/** What an exported function takes. `undefined` if it takes nothing. */
export type Input<Exported> = Exported extends (...inputs: infer Inputs) => unknown
  ? Inputs extends []
    ? undefined
    : Inputs[0]
  : never

/** What `run` resolves with: the function's result, awaited, and out of its `transfer()`. */
export type Output<Exported> = Exported extends (input: never) => infer Returned
  ? Awaited<Returned> extends infer Result
    ? Result extends Transfer<infer Value>
      ? Value
      : Result
    : never
  : never

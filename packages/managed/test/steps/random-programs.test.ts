// STEP_SEEDS=500 tries more programs, and STEP_SEED=7 one alone.
import { describe, expect, test } from 'vitest'
import { Dice } from '../model/dice.js'
import { useFakeClock } from '../support/fake-clock.js'
import { range } from '../support/harness.js'
import {
  fits,
  isExact,
  type Program,
  plainSteps,
  randomAbsence,
  randomProgram,
} from './programs.js'
import { type FaultKind, type Played, play } from './simulation.js'

const { STEP_SEED, STEP_SEEDS = 6 } = process.env
const seeds = (count: number) => (STEP_SEED ? [Number(STEP_SEED)] : range(count))

function check({ outcome, violations }: Played, program: Program, when: string) {
  const { expected } = program
  const about = `${when}, in ${JSON.stringify(program)}`
  expect(violations, about).toEqual([])
  const value = fits(outcome?.value, expected.value) ? outcome?.value : expected.value
  expect(outcome, about).toEqual({ ...expected, value })
}

test.each([
  ['programs give what the manual says, when it says', randomProgram],
  ['waits that end while no worker is there are given by their times', randomAbsence],
])('random %s', async (_, generate) => {
  useFakeClock()
  for (const seed of seeds(20 * Number(STEP_SEEDS))) {
    const program = generate(new Dice(seed))
    check(await play(program), program, `Seed ${seed}`)
  }
})

/** Plays a program with a fault at the boundary `first`, and then at each `stride` further on. */
async function checkFaults(program: Program, kind: FaultKind, first: number, stride: number) {
  useFakeClock()
  const calm = await play(program)
  check(calm, program, 'With no fault')
  for (let at = first; at < calm.boundaries.length; at += stride) {
    const played = await play(program, { kind, at })
    check(played, program, `At boundary ${at}, ${played.boundaries[at]}`)
    if (isExact(program.expected.value)) expect(played.outcome).toEqual(calm.outcome)
  }
}

describe.each<[FaultKind, number]>([
  ['crash', 1],
  ['freeze', 2],
  ['shutdown', 3],
  ['error', 3],
])('one %s at a boundary changes nothing', (kind, stride) => {
  test('for plain steps', () => checkFaults(plainSteps(new Dice(0)), kind, 0, 1))

  test.each(seeds(Number(STEP_SEEDS)))('for seed %i', (seed) =>
    checkFaults(randomProgram(new Dice(seed)), kind, seed % stride, stride),
  )
})

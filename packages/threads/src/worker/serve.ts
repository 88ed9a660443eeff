import { setImmediate } from 'node:timers/promises'
import { workerData } from 'node:worker_threads'
import { Bell } from '../memory/bell.js'
import { Board, NONE } from '../memory/board.js'
import { Pager } from '../memory/pager.js'
import { receive } from '../messages/parcel.js'
import type { Briefing, Request } from '../messages/protocol.js'
import { isTransfer } from '../transfer.js'
import { loadExports } from './exports.js'
import { sendReply } from './reply.js'
import { flushOutput, hasUnsentOutput } from './stdio.js'

/** However many tasks follow each other, the thread's timers and I/O get a turn this often. */
const TURN_MS = 5

/** The pool has stopped this thread's task, and is about to end the thread. */
const DISMISSED = -2

const { id, module, port, ...memory } = workerData as Briefing
const board = new Board(memory.board)
const bell = new Bell(memory.bell)
const pager = new Pager(memory.pager)

/** The life of a thread: loads the user's module, and then runs one task at a time. */
export async function serve(): Promise<void> {
  // Nothing of ours keeps the thread alive yet, so a module that awaits in vain ends it.
  const findExport = await loadExports(module)
  port.ref()
  if (!pager.markLoaded()) return

  for (let turnAt = 0; ; ) {
    if (performance.now() >= turnAt) {
      await setImmediate()
      turnAt = performance.now() + TURN_MS
    }
    const cell = takeTask()
    if (cell === DISMISSED) return
    if (cell === NONE) {
      await rest(false)
      continue
    }
    pager.markWorked()
    // With the board now empty, the pool may be able to hand its next task to another thread.
    if (board.isTimed(cell) || (bell.wantsIdle && board.nextTicket() === NONE)) bell.ring()

    let exportName = ''
    let failed = false
    let moves = false
    let outcome: unknown
    try {
      const request = board.reader.read<Request>(cell) ?? receive<Request>(port)
      exportName = request[0]
      outcome = await findExport(exportName)(request[1])
      // Even this look at the output may throw, if it is a proxy.
      moves = isTransfer(outcome)
    } catch (error) {
      failed = true
      outcome = error
    }
    if (hasUnsentOutput()) await flushOutput()
    if (failed || moves || !board.writer.write(cell, outcome, undefined)) {
      board.writer.markAbsent(cell)
      sendReply(port, exportName, failed, outcome)
    }
    // Each reply is out before the next task starts, which may be long, or kill the thread.
    if (!board.finish(cell, id)) return
    // An idle thread must not hold on to a large output.
    outcome = undefined
    if (board.nextTicket() === NONE) await rest(true)
    else bell.ring()
  }
}

/** Claims the next task and returns its cell, or else `NONE` or `DISMISSED`. */
function takeTask(): number {
  for (;;) {
    // In this order: the pool hands over a cell before it posts later tasks, so a thread that has
    // seen one of those also sees the cell, and does not leave it waiting.
    const ticket = board.nextTicket()
    const handed = pager.takeHanded()
    if (handed !== NONE) return board.claimReserved(handed, id) ? handed : DISMISSED
    if (ticket === NONE) return NONE
    const cell = board.claim(ticket, id)
    if (cell !== NONE) return cell
  }
}

/** Lies down before it rings, so that the pool finds this thread idle, and wakes no other. */
function rest(hasReplied: boolean): Promise<void> {
  pager.lieDown()
  // A task that was posted just before has woken no one.
  if (board.nextTicket() !== NONE) pager.wake()
  if (hasReplied || bell.wantsIdle) bell.ring()
  return pager.woken()
}

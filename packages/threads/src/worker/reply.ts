import type { MessagePort } from 'node:worker_threads'
import { toCellText } from '../memory/cell-text.js'
import { cloneError, send } from '../messages/parcel.js'
import type { Reply } from '../messages/protocol.js'
import { recordThrown } from '../messages/thrown.js'
import { isTransfer } from '../transfer.js'

/** Returns the text for the task's cell, or sends the reply as a message and returns nothing. */
export function reply(
  port: MessagePort,
  exportName: string,
  failed: boolean,
  outcome: unknown,
): string | undefined {
  try {
    if (failed) {
      sendFailure(port, outcome)
    } else if (isTransfer(outcome)) {
      send(port, [outcome.value] satisfies Reply, outcome.transfer)
    } else {
      const text = toCellText([outcome] satisfies Reply)
      if (text !== undefined) return text
      send(port, [outcome] satisfies Reply)
    }
  } catch (cause) {
    const what = failed ? 'The value thrown by' : 'The output of'
    sendFailure(port, cloneError(`${what} ${JSON.stringify(exportName)}`, cause))
  }
  return undefined
}

function sendFailure(port: MessagePort, thrown: unknown): void {
  send(port, [undefined, recordThrown(thrown)] satisfies Reply)
}

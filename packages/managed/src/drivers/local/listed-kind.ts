import { checkKind, type Kind, kindOf } from '../common/kind.js'
import type { DriverOpenOptions } from '../contract/queue.js'

/**
 * What a queue is listed as after this open.
 *
 * @throws `TypeError` if a job queue is opened as a batch queue, or the reverse.
 */
export function listedKind(
  name: string,
  stored: string | undefined,
  options: DriverOpenOptions,
): Kind {
  const asked = kindOf(options)
  checkKind(name, stored, asked)
  return stored === 'unique' && options.unique === undefined ? stored : asked
}

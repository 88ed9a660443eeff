import { describe } from 'vitest'
import { levelStore } from '../../../src/stores/level/index.js'
import { conforms, scratchDirectory } from '../conformance.js'

describe('LevelDB', () => conforms(() => levelStore({ dataDir: scratchDirectory() })))

import { describe } from 'vitest'
import { levelStore } from '../../../src/api/stores/level.js'
import { conforms, scratchDirectory } from '../../stores/conformance.js'

describe('LevelDB', () => conforms(() => levelStore({ dataDir: scratchDirectory() })))

/**
 * A manager with a clock of its own, for the tests of your jobs, and the suite that a store of your
 * own must pass.
 *
 * @module
 */

export { TestManager, type TestManagerOptions } from './api/test-manager/test-manager.js'
export { type StoreTest, storeSuite } from './custom-store/suite/suite.js'

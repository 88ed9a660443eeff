/**
 * The suite that every store must pass, for stores of your own.
 *
 * @module
 */

export { type StoreTest, storeSuite } from './custom-store/suite/suite.js'

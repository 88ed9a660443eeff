export { type StoreTest, storeSuite } from './testing/suite.js'

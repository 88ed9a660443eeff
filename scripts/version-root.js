// Gives the root package the version of @pool/admin, so that `pool --version` says the same however
// the command was installed. Changesets does not see a workspace's root.
import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { readPackage, root } from './packaging/packages.js'

const path = join(root, 'package.json')
const manifest = JSON.parse(readFileSync(path, 'utf8'))
manifest.version = readPackage('admin').manifest.version
writeFileSync(path, `${JSON.stringify(manifest, null, 2)}\n`)

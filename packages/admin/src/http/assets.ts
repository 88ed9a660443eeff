import { readFile } from 'node:fs/promises'
import { Refusal, respond } from './responses.js'

const CONTENT_TYPES: Record<string, string> = {
  js: 'text/javascript; charset=utf-8',
  css: 'text/css; charset=utf-8',
  svg: 'image/svg+xml',
}

/** No dot or slash fits in the name, so no request reaches beyond these two directories. */
const ASSET = /^\/assets\/((?:page|shared)\/[a-z-]+\.(js|css|svg))$/

function readPackaged(path: string): Promise<string> {
  return readFile(new URL(`../${path}`, import.meta.url), 'utf8')
}

export function isAsset(path: string): boolean {
  return ASSET.test(path)
}

export async function serveAsset(path: string): Promise<Response> {
  const [, file = '', extension = ''] = ASSET.exec(path) ?? []
  const text = await readPackaged(file).catch((error: NodeJS.ErrnoException) => {
    throw error.code === 'ENOENT' ? new Refusal('ERR_NOT_FOUND', `There is no ${path}.`) : error
  })
  return respond(text, CONTENT_TYPES[extension] as string)
}

/**
 * The page, which holds no data. Its links are relative, so they survive a proxy that adds a prefix.
 * At `/admin` they must start from `admin/`; a redirect would loop where a framework strips slashes.
 */
export async function servePage({ pathname }: URL, status: number): Promise<Response> {
  const directory = pathname.slice(pathname.lastIndexOf('/') + 1).replaceAll('&', '&amp;')
  const base = () => `<base href="./${directory && `${directory}/`}">`
  const html = (await readPackaged('page/index.html')).replace('<base href="./">', base)
  return respond(html, 'text/html; charset=utf-8', status)
}

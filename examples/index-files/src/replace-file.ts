import { open, rename, writeFile } from 'node:fs/promises'

const LINES_PER_WRITE = 1000

export function draftOf(path: string): string {
  return `${path}.index-files-draft`
}

/** Whenever the process dies, `path` is whole: either the old file or the new one. */
export async function replaceFile(
  path: string,
  lines: string[],
  encoding: BufferEncoding,
): Promise<void> {
  const draft = await open(draftOf(path), 'w')
  try {
    await writeFile(draft, chunksOf(lines), encoding)
    await draft.sync()
  } finally {
    await draft.close()
  }
  await rename(draftOf(path), path)
}

function* chunksOf(lines: string[]): Iterable<string> {
  for (let start = 0; start < lines.length; start += LINES_PER_WRITE) {
    yield `${lines.slice(start, start + LINES_PER_WRITE).join('\n')}\n`
  }
}

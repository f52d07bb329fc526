import { existsSync, readFileSync } from 'node:fs'
import { SourceMap } from 'node:module'
import { resolve } from 'node:path'
import { fileURLToPath } from 'node:url'

/** Makes a function that rewrites the places in a stack from wrangler's bundle to the source files. */
export function sourcePlaces(): (text: string) => string {
  const maps = new Map<string, SourceMap | undefined>()
  const inBundle = /(file:\/\/\/\S+\/\.wrangler\/tmp\/[\w-]+\/entry\.js):(\d+):(\d+)/g
  return (text) =>
    text.replace(inBundle, (place, url: string, line: string, column: string) => {
      const file = `${fileURLToPath(url)}.map`
      if (!maps.has(file) && existsSync(file)) {
        maps.set(file, new SourceMap(JSON.parse(readFileSync(file, 'utf8'))))
      }
      const origin = maps.get(file)?.findOrigin(Number(line), Number(column))
      if (!origin || !('fileName' in origin)) return place
      return `${resolve(file, '..', origin.fileName)}:${origin.lineNumber}:${origin.columnNumber}`
    })
}

// What two of the runtimes must be told before they load no more than a request needs.
import { isAscii } from 'node:buffer'
import type { OutputFile } from 'esbuild'
import type { Runtime } from '../runtimes.ts'

interface Tuning {
  /** The first line of each module. It is esbuild that adds it, so that the source maps allow for it. */
  banner: string
  /** Edits a finished module. It must move no code, or the source map would be wrong. */
  edit(module: OutputFile): string
}

export const tunings: Partial<Record<Runtime, Tuning>> = {
  // Before it starts, Deno reads every module that an `import('…')` names. It cannot follow a variable.
  deno: {
    banner: 'const $chunk=(path)=>import(path);',
    edit: ({ text }) =>
      text.replace(/\bimport(?=\("\.\/(?:chunks\/)?[A-Z\d]{8}\.js"\))/g, '$$chunk'),
  },
  // With this mark, which `bun build` writes too, Bun does not transpile a module again, and uses its
  // source map. It then reads the module as Latin-1, so one with other characters goes without.
  bun: {
    banner: '// @bun',
    edit: ({ text, contents }) => (isAscii(contents) ? text : text.replace('// @bun', '')),
  },
}

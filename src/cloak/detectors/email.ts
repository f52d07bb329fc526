import type { CloakDetector } from '../detect.ts'
import { fold } from './fold.ts'
import { spacedLetter, unspacedLetter } from './scripts.ts'

const sign = "[\\d._%+'’-]"
const local = `(?:${spacedLetter}|${sign}){1,256}|(?:${unspacedLetter}|${sign}){1,64}`
const topLevel = `xn--[a-z\\d-]{1,59}|${spacedLetter}{2,63}|${unspacedLetter}{2,63}`
const domain = `(?:[\\p{L}\\p{M}\\d-]{1,63}\\.){1,16}(?:${topLevel})`

// The search starts at each `@` and looks back, so a long word with none costs one pass.
const address = new RegExp(`@(?=(${domain}))(?<=(${local})@)`, 'gu')

// `logo@2x.png`, and `render@main.js` in a stack.
const fileName = /\.(?:png|jpe?g|gif|svg|webp|avif|css|[cm]?[jt]sx?)$/i

/**
 * Finds e-mail addresses, in any script.
 *
 * @example
 * await cloak('Write to ada@example.com', [Detector.email()]) // 'Write to {{EMAIL_…_1}}'
 */
export function email(): CloakDetector {
  return {
    *detect(text) {
      if (!/[@＠]/.test(text)) return
      for (const { 1: host = '', 2: lead = '', index } of fold(text).matchAll(address)) {
        // Quotes, dashes and dots in front belong to the sentence.
        const user = lead.replace(/^['’.-]+/, '')
        if (user === '' || fileName.test(host)) continue
        const start = index - user.length
        yield { type: 'email', match: text.slice(start, index + 1 + host.length), start }
      }
    },
  }
}

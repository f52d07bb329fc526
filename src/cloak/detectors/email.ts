import type { CloakDetector } from '../detect.ts'
import { fold } from './fold.ts'
import { decodeMarkup } from './markup.ts'
import { spacedLetter, unspacedLetter } from './scripts.ts'

const sign = "[\\d._%+'’-]"
const local = `(?:${spacedLetter}|${sign}){1,256}|(?:${unspacedLetter}|${sign}){1,64}`
const topLevel = `xn--[a-z\\d-]{1,59}|${spacedLetter}{2,63}|${unspacedLetter}{2,63}`
const domain = `(?:[\\p{L}\\p{M}\\d-]{1,63}\\.){1,16}(?:${topLevel})`

// The search starts at each `@` and looks back, so a long word with none costs one pass.
const address = new RegExp(`@(?=(${domain}))(?<=(${local})@)`, 'gu')

// `logo@2x.png`, and `render@main.js` in a stack.
const fileName = /\.(?:png|jpe?g|gif|svg|webp|avif|css|[cm]?[jt]sx?)$/i

// The rest of a line, up to an underscore that ends a word.
const emphasisEnd = /^.{0,200}?(?<!\s)_(?![\p{L}\p{N}_@])/u

/**
 * Finds e-mail addresses, in any script.
 *
 * @example
 * await cloak('Write to ada@example.com', [Detector.email()]) // 'Write to {{EMAIL_…_1}}'
 */
export function email(): CloakDetector {
  return {
    *detect(text) {
      const decoded = decodeMarkup(text)
      if (!/[@＠]/.test(decoded.text)) return
      const folded = fold(decoded.text)
      for (const { 1: host = '', 2: lead = '', index } of folded.matchAll(address)) {
        const end = index + 1 + host.length
        const user = userIn(lead, folded.slice(end, end + 202))
        if (user === '' || fileName.test(host)) continue
        const start = index - user.length
        yield decoded.detection('email', start, end - start)
      }
    },
  }
}

// Quotes, dashes and dots in front belong to the sentence. So do underscores that open emphasis.
function userIn(lead: string, after: string): string {
  const user = lead.replace(/^['’.-]+/, '')
  const isEmphasized = user.startsWith('_') && emphasisEnd.test(after)
  return (isEmphasized && user.replace(/^[_'’.-]+/, '')) || user
}

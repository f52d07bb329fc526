/**
 * The number of Unicode code points, as JSON Schema and SQL count, except that CRLF is one: a
 * browser counts a line break as one character against `maxlength`, and then sends two.
 */
function countCharacters(text: string): number {
  const count = countCodePoints(text)
  let breaks = 0
  for (let at = text.indexOf('\r\n'); at >= 0; at = text.indexOf('\r\n', at + 2)) breaks++
  return count - breaks
}

function countCodePoints(text: string): number {
  let count = text.length
  if (!/[\ud800-\udbff]/.test(text)) return count
  for (let index = 0; index < text.length; index++) {
    if ((text.codePointAt(index) as number) > 0xffff) count--
  }
  return count
}

/** Whether the count is in a range. A character is one or two units, so most text needs no count. */
export function hasLength(text: string, min: number, max: number): boolean {
  if (text.length <= max && text.length >= min * 2) return true
  if (text.length > max * 2) return false
  const count = countCharacters(text)
  return count >= min && count <= max
}

/** Text that is within `max` only as a browser counts gets LF for CRLF, so that it fits a column too. */
export function fitLineBreaks(text: string, max: number): string {
  return text.length <= max || countCodePoints(text) <= max ? text : text.replaceAll('\r\n', '\n')
}

/** The number of Unicode code points, which is also how JSON Schema and SQL count. */
function countCharacters(text: string): number {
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
  const count = countCharacters(text)
  return count >= min && count <= max
}

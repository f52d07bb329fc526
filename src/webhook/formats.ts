export const formType = 'application/x-www-form-urlencoded'

export function startsAsJson(text: string): boolean {
  return /^\s*[[{]/.test(text)
}

/** The object or array that the text is the JSON of, if it is. */
export function jsonIn(text: string): unknown {
  try {
    return startsAsJson(text) ? JSON.parse(text) : undefined
  } catch {
    return undefined
  }
}

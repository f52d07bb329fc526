// Laying text out for a terminal.

/** Text with its control characters spelled out, so that it can neither break a line nor drive the terminal. */
function printable(text: string): string {
  return text.replace(
    /\p{Cc}/gu,
    (char) => `\\x${char.charCodeAt(0).toString(16).padStart(2, '0')}`,
  )
}

/** A word of the user's, as a message repeats it. */
export function quoted(word: string): string {
  return `"${printable(word.length > 60 ? `${word.slice(0, 60)}…` : word)}"`
}

/** Lines whose cells start below one another. */
export function columns(rows: readonly (readonly string[])[]): string[] {
  const widths = (rows[0] ?? []).map((_, column) =>
    rows.reduce((widest, row) => Math.max(widest, row[column]?.length ?? 0), 0),
  )
  return rows.map((row) =>
    row
      .map((cell, column) => cell.padEnd(widths[column] ?? 0))
      .join('  ')
      .trimEnd(),
  )
}

/** Records as columns under their keys. No records give no lines. */
export function tableLines(records: readonly object[]): string[] {
  const keys = [...new Set(records.flatMap(Object.keys))]
  const rows = records.map((record) => keys.map((key) => (record as Record<string, unknown>)[key]))
  return keys.length ? columns([keys, ...rows].map((row) => row.map(toCell))) : []
}

function toCell(value: unknown): string {
  if (value instanceof Date) return value.toJSON() ?? ''
  return printable(value && typeof value === 'object' ? toJson(value) : String(value ?? ''))
}

export function toJson(value: unknown, indent?: number): string {
  return JSON.stringify(value, (_, each) => (typeof each === 'bigint' ? `${each}` : each), indent)
}

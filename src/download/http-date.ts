const months = 'Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec'.split(' ')

/** The current form and the two obsolete ones that RFC 9110 §5.6.7 has recipients accept. */
const forms = [
  /^\w{3}, (?<day>\d\d) (?<month>\w{3}) (?<year>\d{4}) (?<time>\d\d:\d\d:\d\d) GMT$/,
  /^\w{6,9}, (?<day>\d\d)-(?<month>\w{3})-(?<year>\d\d) (?<time>\d\d:\d\d:\d\d) GMT$/,
  /^\w{3} (?<month>\w{3}) (?<day>[ \d]\d) (?<time>\d\d:\d\d:\d\d) (?<year>\d{4})$/,
]

/**
 * An HTTP date in milliseconds, or NaN, with which every comparison is false.
 * `Date.parse` alone would find a date in "1", and read the third form as local time.
 */
export function parseHttpDate(text: string | null): number {
  const fields = text && forms.map((form) => form.exec(text)?.groups).find(Boolean)
  if (!fields) return NaN
  const { day, month, year, time } = fields as Record<'day' | 'month' | 'year' | 'time', string>
  const monthNumber = `${months.indexOf(month) + 1}`.padStart(2, '0')
  return Date.parse(`${fullYear(year)}-${monthNumber}-${day.replace(' ', '0')}T${time}Z`)
}

/** Two digits stand for the latest such year that is at most 50 years ahead. */
function fullYear(year: string): string {
  if (year.length === 4) return year
  const latest = new Date().getUTCFullYear() + 50
  return `${latest - ((latest - Number(year)) % 100)}`
}

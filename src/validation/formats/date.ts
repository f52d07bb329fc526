/** An ISO 8601 date that is on the calendar, with or without a time. */
export function datePattern(): RegExp {
  const inEveryMonth = '(?:0[1-9]|1[0-2])-(?:0[1-9]|1\\d|2[0-8])'
  const outsideFebruary = '(?:0[13-9]|1[0-2])-(?:29|30)'
  const inLongMonths = '(?:0[13578]|1[02])-31'
  const leapYear = '\\d\\d(?:0[48]|[2468][048]|[13579][26])|(?:[02468][048]|[13579][26])00'
  const day = `\\d{4}-(?:${inEveryMonth}|${outsideFebruary}|${inLongMonths})|(?:${leapYear})-02-29`
  const clock = '(?:[01]\\d|2[0-3]):[0-5]\\d'
  const time = `${clock}(?::[0-5]\\d(?:\\.\\d{1,9})?)?(?:[Zz]|[+-]${clock})?`
  return new RegExp(`^(?:${day})(?:[Tt ]${time})?$`)
}

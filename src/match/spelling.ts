/** The one spelling of a file's name in a URL: `BankAccounts` and `bank_accounts` give `bank-accounts`. */
export function kebabCase(name: string): string {
  return foldSpelling(
    name.normalize().replace(/([\p{Ll}\d]|\p{Lu}(?=\p{Lu}\p{Ll}))(?=\p{Lu})/gu, '$1-'),
  )
}

/** What is left of a name when letter case and the choice of separator are set aside. */
export function foldSpelling(name: string): string {
  return name
    .normalize()
    .toLowerCase()
    .replace(/[\s_-]+/g, '-')
}

/** A method's name cannot show a hyphen before a digit, so `step2` may also be written `step-2`. */
export function digitSpellings(name: string): string[] {
  const [first = '', ...others] = name.split(/(?<=\p{L})(?=\d)/u)
  return others.reduce(
    (spellings, part) => spellings.flatMap((start) => [start + part, `${start}-${part}`]),
    [first],
  )
}

/** A name as a URL writes it. */
export function encodeName(name: string): string {
  return encodeURI(name).replace(/[?#]/g, encodeURIComponent)
}

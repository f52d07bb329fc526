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

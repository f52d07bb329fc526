/** `wanted`, or if that is taken, the first of `wanted2`, `wanted3`, … that is not. It is taken from then on. */
export function claimName(wanted: string, taken: Set<string>): string {
  let name = wanted
  for (let count = 2; taken.has(name); count++) name = `${wanted}${count}`
  taken.add(name)
  return name
}

/** `/bank-accounts/x` gives `BankAccountsX`. Only ASCII is kept, as code generators need. */
export function pascalCase(text: string): string {
  const words =
    text
      .normalize('NFD')
      .replace(/\p{M}/gu, '')
      .match(/[a-z\d]+/gi) ?? []
  return words.map((word) => word.charAt(0).toUpperCase() + word.slice(1)).join('')
}

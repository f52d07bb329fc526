/** The shape of a username, whatever its length. */
export function usernamePattern(allowUppercase: boolean): RegExp {
  const refused = [
    '\\p{N}+$',
    '[.-]',
    '.*(?:[.-]$|--|__|\\.\\.)',
    // Some marks and letters are never drawn, so a name with one would pass for another.
    '.*\\p{Default_Ignorable_Code_Point}',
    allowUppercase ? '(?!.*\\p{Ll}).*\\p{Lu}' : '.*\\p{Lu}',
  ]
  return new RegExp(`^(?!${refused.join('|')})(?:\\p{L}\\p{M}*|[\\p{N}_.-])+$`, 'u')
}

/** Folds case and width, so that `Admin` and `ａdmin` are both `admin`. */
export function foldUsername(name: string): string {
  return name.normalize('NFKC').toLowerCase()
}

// Sources of patterns for the `u` flag. Some scripts put no space between words, so a change of
// script is the only sign that an address or a word has ended.

export const unspacedLetter =
  '[\\p{sc=Han}\\p{sc=Hiragana}\\p{sc=Katakana}\\p{sc=Hangul}\\p{sc=Thai}\\p{sc=Lao}\\p{sc=Khmer}\\p{sc=Myanmar}]'

export const spacedLetter = `(?:(?!${unspacedLetter})[\\p{L}\\p{M}])`

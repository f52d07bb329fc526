/** Writes cents as people read them: `€1,250.00`. */
export function money({ amount, currency }: { amount: number; currency: string }): string {
  return (amount / 100).toLocaleString('en', { style: 'currency', currency })
}

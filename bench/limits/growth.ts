/** Costs at one, five and ten times a size. */
export interface Costs {
  usual: number
  half: number
  large: number
}

/** Ten times the input can cost far more just by leaving the cache, so the last doubling must be steep too. */
export function isSteep({ usual, half, large }: Costs): boolean {
  return large / usual > 30 && large / half > 3
}

export function growth(costs: Costs): string {
  const { usual, half, large } = costs
  const alarm = isSteep(costs) ? '  GROWS FASTER THAN ITS INPUT' : ''
  return `${(large / usual).toFixed(1).padStart(6)}×, last doubling ${(large / half).toFixed(1)}×${alarm}`
}

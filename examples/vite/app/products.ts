/** Prices are in cents. `cost` is for the shop's eyes only. */
export const products = [
  { sku: 'pen', name: 'Pen', price: 250, cost: 90 },
  { sku: 'ink', name: 'Ink', price: 1200, cost: 400 },
]

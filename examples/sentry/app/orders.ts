const orders = [{ id: '7', customer: 'ada', total: 1200, margin: 310 }]

/** Stands for a query to your database. */
export async function findOrder(id: string, customer: string) {
  return orders.find((order) => order.id === id && order.customer === customer)
}

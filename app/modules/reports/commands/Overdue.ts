import { Command, type CommandInput } from 'dunder/command'
import { money } from '../../../money.ts'
import { Debts } from '../debts.ts'

export default class Overdue extends Command {
  static input = {
    list: {
      description: 'List the invoices that are past their due date',
      options: { days: { type: 'int', default: 1, description: 'At least this many days late' } },
    },
  } as const

  async list({ options }: CommandInput<typeof Overdue.input.list>) {
    const invoices = await this.inject(Debts).overdue(options.days)
    if (!invoices.length) return this.print('No invoice is that late.')
    this.table(
      invoices.map(({ number, company, due, ...sum }) => ({
        number,
        company,
        due,
        amount: money(sum),
      })),
    )
  }
}

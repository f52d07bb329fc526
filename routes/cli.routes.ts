import { defineCommands } from 'dunder/command'
import { jwt } from '../app/auth.ts'

// `npm run dunder -- run` lists these. No URL reaches them.
export default defineCommands((cli) => {
  cli.command(
    'token',
    {
      description: 'Print a token that is valid for an hour',
      options: { user: { description: 'Whom it names', default: 'developer' } },
    },
    (input) => jwt.issue({ sub: input.options.user }, input),
  )

  cli.group('invoices', (invoices) => {
    invoices.command('overdue', 'reports:Overdue@list')
  })
})

interface Stop {
  title: string
  text: string
  /** The file to read next. */
  source: string
  commands: string[]
}

export const tokenCommand = 'npm run --silent dunder -- run token'

/** What the home page shows. A test runs every command, in this order. */
export function tour(origin: string): Stop[] {
  const invoices = `${origin}/companies/acme/invoices`
  const attachments = `${invoices}/INV-1003/attachments`
  const bearer = '-H "Authorization: Bearer $TOKEN"'
  return [
    {
      title: 'Read',
      text: 'One file finds the company and hands it, typed, to every route below. The headers show the rate limit.',
      source: 'routes/companies/__.ts',
      commands: [`curl -i ${origin}/companies`, `curl '${invoices}?status=overdue'`],
    },
    {
      title: 'Write',
      text: 'Writes need a token, which a command issues. Send the invoice twice to see a rule refuse it.',
      source: 'routes/companies/__/invoices.ts',
      commands: [
        `TOKEN=$(${tokenCommand})`,
        `curl ${invoices} ${bearer} \\
  -d number=INV-2001 -d description=Rockets -d amount=9900 -d currency=EUR -d due=2040-01-31`,
      ],
    },
    {
      title: 'Attach a file',
      text: 'Downloads take ranges, so they resume. A signed link works for an hour without a token.',
      source: 'routes/companies/__/invoices/__number/attachments/__name.ts',
      commands: [
        `curl ${attachments} \\\n  ${bearer} -F 'file=@LICENSE;filename=terms.txt'`,
        `curl ${attachments}/terms.txt \\\n  ${bearer} --range 0-10`,
        `curl ${attachments}/terms.txt/link \\\n  ${bearer} -X POST`,
      ],
    },
    {
      title: 'Get paid',
      text: 'These lines play Stripe. Keep the ledger open to see the payment arrive. A second copy of the event is a duplicate.',
      source: 'routes/webhooks/stripe.ts',
      commands: [
        `EVENT='{"id":"evt_1","type":"payment_intent.succeeded","data":{"object":{"id":"pi_1",
  "amount_received":4900,"currency":"eur","metadata":{"invoice":"INV-1003"}}}}'
NOW=$(date +%s) KEY=$(sed -n 's/^STRIPE_WEBHOOK_SECRET=//p' .dev.vars)
MAC=$(printf %s "$NOW.$EVENT" | openssl dgst -sha256 -hmac "$KEY" | sed 's/.* //')
curl -i ${origin}/webhooks/stripe -H "Stripe-Signature: t=$NOW,v1=$MAC" \\
  -H 'Content-Type: application/json' -d "$EVENT"`,
      ],
    },
    {
      title: 'Keep a company private',
      text: 'Whoever adds a private company owns it, and chooses its members. To anyone else it is a 404.',
      source: 'app/guards.ts',
      commands: [
        `curl ${origin}/companies ${bearer} \\
  -d slug=quiet -d name=Quiet -d email=billing@quiet.example.com -d private=true`,
        `curl ${origin}/companies/quiet/members/ada \\\n  ${bearer} -X PUT -d role=clerk`,
        `curl ${origin}/companies/quiet`,
      ],
    },
    {
      title: 'Run a command',
      text: "Commands use the app's services. On Workers a cron trigger runs this one every morning.",
      source: 'app/modules/reports/commands/Overdue.ts',
      commands: [`npm run --silent dunder -- run --runtime ${runtime()} invoices overdue`],
    },
  ]
}

// Workers keep their data apart from Deno and Bun, and the command should see this server's.
function runtime(): string {
  return /^(deno|bun)/.exec(navigator.userAgent.toLowerCase())?.[0] ?? 'workers'
}

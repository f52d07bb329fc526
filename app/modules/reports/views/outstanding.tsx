import { money } from '../../../money.ts'
import Layout from '../../../views/parts/_layout.tsx'
import type { Debt } from '../debts.ts'

export default function Outstanding({ debts, time }: { debts: Debt[]; time: Date }) {
  return (
    <Layout title="Outstanding">
      <h1>Outstanding</h1>
      <p class="lead">
        As of <time datetime={time.toISOString()}>{time.toISOString().slice(11, 19)} UTC</time>.
        This page is cached for a minute, so a reload shows the same time. Private companies are
        left out.
      </p>
      <div class="card">
        <table>
          <thead>
            <tr>
              <th>Company</th>
              <th class="sum">Unpaid</th>
              <th class="sum">Of which overdue</th>
            </tr>
          </thead>
          <tbody>
            {debts.map((debt) => (
              <tr>
                <td>
                  <a href={`/companies/${debt.company}/ledger`}>{debt.name}</a>
                </td>
                <td class="sum">{money(debt)}</td>
                <td class="sum">{money({ ...debt, amount: debt.overdue })}</td>
              </tr>
            ))}
          </tbody>
        </table>
      </div>
    </Layout>
  )
}

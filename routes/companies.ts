import { HttpController, type Input, json } from 'dunder'
import { rateLimit } from 'dunder/rate-limit'
import { z } from 'zod'
import { guarded } from '../app/auth.ts'
import { newCompany, paging } from '../app/inputs.ts'
import { Company } from '../app/records.ts'
import { Companies } from '../app/services/companies.ts'
import { bestStore } from '../app/stores.ts'

export default class CompanyList extends HttpController<'/companies'> {
  // For this path and all below it.
  static use = [rateLimit({ store: bestStore(), name: 'api', limit: 120, window: 60 })]

  static input = {
    get: {
      summary: 'List the companies',
      query: paging,
      responses: { 200: z.object({ companies: z.array(Company) }) },
    },
    post: { ...guarded, summary: 'Add a company', body: newCompany, responses: { 201: Company } },
  }

  async get({ query }: Input<typeof CompanyList.input.get>) {
    return { companies: await this.inject(Companies).list(query.page) }
  }

  async post({ body }: Input<typeof CompanyList.input.post>) {
    const company = await this.inject(Companies).add(body)
    return json(company, { status: 201, headers: { Location: `/companies/${company.slug}` } })
  }
}

import { HttpController, type Input, json } from 'dunder'
import { rateLimit } from 'dunder/rate-limit'
import { z } from 'zod'
import { callerOf } from '../app/auth.ts'
import { bearer } from '../app/guards.ts'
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
      description: 'A private company is listed only for its members.',
      public: true,
      security: [{}, 'bearer'],
      query: paging,
      returns: z.object({ companies: z.array(Company) }),
    },
    post: {
      summary: 'Add a company',
      description: 'Whoever adds a private company is its first owner.',
      guards: [bearer],
      body: newCompany,
      returns: Company,
      responses: { 201: 'The company' },
    },
  }

  async enter() {
    return { caller: await callerOf(this) }
  }

  async get({ query }: Input<typeof CompanyList.input.get>) {
    const companies = await this.inject(Companies).list(query.page, this.context.caller)
    if (companies.some((company) => company.private)) {
      this.hono.header('Cache-Control', 'private, no-store')
    }
    return { companies }
  }

  async post({ body, context }: Input<typeof CompanyList.input.post>) {
    const companies = this.inject(Companies)
    const company = body.private
      ? await companies.addPrivate(body, context.user)
      : await companies.addPublic(body)
    return json(company, { status: 201, headers: { Location: `/companies/${company.slug}` } })
  }
}

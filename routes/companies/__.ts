import { HttpController, type Input, NotFoundError } from 'dunder'
import { guarded } from '../../app/auth.ts'
import { companyChanges } from '../../app/inputs.ts'
import { Company } from '../../app/records.ts'
import { Companies } from '../../app/services/companies.ts'

export default class OneCompany extends HttpController<'/companies/__'> {
  static input = {
    get: { summary: 'Read a company', responses: { 200: Company } },
    put: {
      ...guarded,
      summary: 'Change a company',
      body: companyChanges,
      responses: { 200: Company },
    },
  }

  // Runs for this path and all below it. What it returns is their `context`, typed.
  async enter() {
    const company = await this.inject(Companies).find(this.segment)
    if (!company) throw new NotFoundError('No such company', { code: 'company_not_found' })
    return { company }
  }

  get() {
    return this.context.company
  }

  put({ body }: Input<typeof OneCompany.input.put>) {
    return this.inject(Companies).update({ ...this.context.company, ...body })
  }
}

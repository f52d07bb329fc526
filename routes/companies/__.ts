import { HttpController, type Input } from 'dunder'
import { bearer, noSuchCompany, visible } from '../../app/guards.ts'
import { companyChanges } from '../../app/inputs.ts'
import { Company } from '../../app/records.ts'
import { Companies } from '../../app/services/companies.ts'

export default class OneCompany extends HttpController<'/companies/__'> {
  // For this path and all below it, so no route that is added there can show a private company.
  static guards = [visible]

  static input = {
    get: { summary: 'Read a company', returns: Company },
    put: { summary: 'Change a company', guards: [bearer], body: companyChanges, returns: Company },
  }

  // Runs for this path and all below it. What it returns is their `context`, typed.
  async enter() {
    const found = await this.inject(Companies).find(this.segment, this.inherited.caller)
    if (!found) throw noSuchCompany()
    return { company: found.company, role: found.role }
  }

  get() {
    return this.context.company
  }

  put({ body }: Input<typeof OneCompany.input.put>) {
    return this.inject(Companies).update(this.context.company.slug, body)
  }
}

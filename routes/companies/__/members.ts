import { HttpController, type Input } from 'dunder'
import { z } from 'zod'
import { member } from '../../../app/guards.ts'
import { paging } from '../../../app/inputs.ts'
import { Member } from '../../../app/records.ts'
import { Members } from '../../../app/services/members.ts'

export default class MemberList extends HttpController<'/companies/__/members'> {
  static guards = [member]

  static input = {
    get: {
      summary: "List a private company's members",
      query: paging,
      returns: z.object({ members: z.array(Member) }),
    },
  }

  async get({ query }: Input<typeof MemberList.input.get>) {
    return { members: await this.inject(Members).list(this.context.company.slug, query.page) }
  }
}

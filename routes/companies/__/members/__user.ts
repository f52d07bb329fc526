import { HttpController, type Input } from 'dunder'
import { owner } from '../../../../app/guards.ts'
import { memberName, memberRole } from '../../../../app/inputs.ts'
import { Member } from '../../../../app/records.ts'
import { Members } from '../../../../app/services/members.ts'

const refusals = { 403: 'The caller is not an owner', 409: 'The member is the last owner' }

export default class OneMember extends HttpController<'/companies/__/members/__user'> {
  static guards = [owner]

  static input = {
    put: {
      summary: "Add a member, or change a member's role",
      params: memberName,
      body: memberRole,
      returns: Member,
      responses: refusals,
    },
    delete: { summary: 'Remove a member', responses: { 204: 'Removed', ...refusals } },
  }

  put({ params, body }: Input<typeof OneMember.input.put>) {
    return this.inject(Members).set(this.context.company.slug, { ...params, ...body })
  }

  delete() {
    return this.inject(Members).remove(this.context.company.slug, this.params.user)
  }
}

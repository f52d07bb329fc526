import { HttpController, type Input } from 'dunder'
import { z } from 'zod'
import { bearer } from '../../../../../../../app/guards.ts'
import { linkTo } from '../../../../../../../app/links.ts'

export default class Link extends HttpController<'/companies/__/invoices/__number/attachments/__name/link'> {
  static input = {
    post: {
      summary: 'Make a link to a file that works for an hour without a token',
      description: "A private company's link works only while its maker is a member.",
      guards: [bearer],
      returns: z.object({ url: z.url(), expiresIn: z.int() }),
    },
  }

  post({ context }: Input<typeof Link.input.post>) {
    const file = this.request.path.replace(/\/link$/, '')
    return linkTo(file, this, this.context.company.private ? context.user : undefined)
  }
}

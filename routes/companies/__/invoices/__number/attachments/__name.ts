import { HttpController } from 'dunder'
import { download } from 'dunder/download'
import { bearerOrLink } from '../../../../../../app/guards.ts'
import { Attachments } from '../../../../../../app/services/attachments.ts'

const bytes = { type: 'application/octet-stream' }

export default class OneAttachment extends HttpController<'/companies/__/invoices/__number/attachments/__name'> {
  static guards = [bearerOrLink]

  static input = {
    get: {
      summary: 'Download a file, or a range of it',
      description: 'A signed link stands in for the token.',
      responses: { 200: bytes, 206: bytes },
    },
  }

  async enter() {
    return { file: await this.inject(Attachments).open(this.inherited.invoice, this.params.name) }
  }

  get() {
    return download(this.request, this.context.file, { filename: this.params.name })
  }
}

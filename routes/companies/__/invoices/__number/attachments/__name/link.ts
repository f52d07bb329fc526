import { HttpController } from 'dunder'
import { signLink } from 'dunder/download'
import { z } from 'zod'

const expiresIn = 3600

export default class Link extends HttpController<'/companies/__/invoices/__number/attachments/__name/link'> {
  static input = {
    post: {
      summary: 'Make a link to a file that works for an hour without a token',
      // The `enter()` above has checked it.
      security: ['bearer'],
      responses: { 200: z.object({ url: z.url(), expiresIn: z.int() }) },
    },
  }

  async post() {
    const file = this.request.url.origin + this.request.path.replace(/\/link$/, '')
    return { url: await signLink(file, { secret: this.env.LINK_SECRET, expiresIn }), expiresIn }
  }
}

import { HttpController, NotFoundError } from 'dunder'
import type { z } from 'zod'
import { admin } from '../../app/guards.ts'
import { profile } from '../../app/shapes.ts'

export default class User extends HttpController<'/users/__id'> {
  static guards = [admin]
  static input = { get: { returns: profile } }

  async enter() {
    const account = await this.env.DB.prepare('select * from user where id = ?')
      .bind(this.params.id)
      .first<z.infer<typeof profile>>()
    if (!account) throw new NotFoundError('No such user')
    return { account }
  }

  get() {
    return this.context.account
  }
}

import { and, eq, gt } from 'drizzle-orm'
import { HttpController, type Input, json } from 'dunder'
import { signedIn } from '../app/guards.ts'
import { Database } from '../app/services.ts'
import { draft, note, page } from '../app/shapes.ts'
import { notes } from '../app/tables.ts'

export default class Notes extends HttpController<'/notes'> {
  static guards = [signedIn]
  static input = {
    get: { query: page, returns: note.array() },
    post: { body: draft, returns: note },
  }

  get({ query }: Input<typeof Notes.input.get>) {
    return this.inject(Database)
      .select()
      .from(notes)
      .where(and(eq(notes.owner, this.context.user.sub), gt(notes.id, query.after)))
      .orderBy(notes.id)
      .limit(50)
      .all()
  }

  async post({ body }: Input<typeof Notes.input.post>) {
    const values = { text: body.text, owner: this.context.user.sub }
    const created = await this.inject(Database).insert(notes).values(values).returning().get()
    return json(created, { status: 201 })
  }
}

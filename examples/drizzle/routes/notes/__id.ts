import { eq } from 'drizzle-orm'
import { HttpController, type Input, NotFoundError } from 'dunder'
import { owner } from '../../app/guards.ts'
import { Database } from '../../app/services.ts'
import { draft, note } from '../../app/shapes.ts'
import { notes } from '../../app/tables.ts'

export default class Note extends HttpController<'/notes/__id'> {
  static guards = [owner]
  static input = { get: { returns: note }, put: { body: draft, returns: note } }

  async enter() {
    const { id } = this.params
    const query = this.inject(Database).select().from(notes)
    const found = /^[1-9]\d{0,14}$/.test(id) && (await query.where(eq(notes.id, Number(id))).get())
    if (!found) throw new NotFoundError('No such note')
    return { note: found }
  }

  get() {
    return this.context.note
  }

  async put({ body }: Input<typeof Note.input.put>) {
    await this.inject(Database).update(notes).set(body).where(eq(notes.id, this.context.note.id))
    return { ...this.context.note, ...body }
  }

  async delete() {
    await this.inject(Database).delete(notes).where(eq(notes.id, this.context.note.id))
    return new Response(null, { status: 204 })
  }
}

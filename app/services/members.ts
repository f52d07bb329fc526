import { ConflictError, NotFoundError, type ServiceScope } from 'dunder'
import { Db } from '../database/db.ts'
import { type Member, pageSize } from '../records.ts'

/**
 * Each write tests for another owner in its own statement. With a read and then a write, two owners
 * who leave at the same moment would each count on the other.
 */
export class Members {
  readonly #db: Db

  constructor({ inject }: ServiceScope) {
    this.#db = inject(Db)
  }

  list(company: string, page: number): Promise<Member[]> {
    return this.#of(company)
      .orderBy('user')
      .limit(pageSize)
      .offset((page - 1) * pageSize)
      .execute()
  }

  /** Adds a member, or changes a member's role. */
  async set(company: string, { user, role }: Member): Promise<Member> {
    const member = await this.#db
      .insertInto('members')
      .values({ company, user, role })
      .onConflict((conflict) => {
        const update = conflict.columns(['company', 'user']).doUpdateSet({ role })
        if (role === 'owner') return update
        return update.where(({ exists }) => exists(this.#ownersBeside(company, user)))
      })
      .returning(['user', 'role'])
      .executeTakeFirst()
    if (!member) throw lastOwner()
    return member
  }

  async remove(company: string, user: string): Promise<void> {
    const { numDeletedRows } = await this.#db
      .deleteFrom('members')
      .where('company', '=', company)
      .where('user', '=', user)
      .where(({ exists }) => exists(this.#ownersBeside(company, user)))
      .executeTakeFirstOrThrow()
    if (numDeletedRows) return
    if (await this.#of(company).where('user', '=', user).executeTakeFirst()) throw lastOwner()
    throw new NotFoundError('No such member', { code: 'member_not_found' })
  }

  #of(company: string) {
    return this.#db.selectFrom('members').select(['user', 'role']).where('company', '=', company)
  }

  #ownersBeside(company: string, user: string) {
    return this.#of(company).where('role', '=', 'owner').where('user', '!=', user)
  }
}

function lastOwner(): ConflictError {
  return new ConflictError('A company needs an owner. Make another member one first', {
    code: 'last_owner',
  })
}

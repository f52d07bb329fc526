import { ConflictError, type ServiceScope } from 'dunder'
import { expressionBuilder } from 'kysely'
import { Db, isDuplicate } from '../database/db.ts'
import type { Tables } from '../database/tables.ts'
import { type Company, pageSize } from '../records.ts'

type Details = Omit<Company, 'private'>

export class Companies {
  readonly #db: Db

  constructor({ inject }: ServiceScope) {
    this.#db = inject(Db)
  }

  /** A page of the companies that the user may see. */
  async list(page: number, user?: string): Promise<Company[]> {
    const rows = await this.#db
      .selectFrom('companies')
      .selectAll()
      .where(visibleTo(user))
      .orderBy('slug')
      .limit(pageSize)
      .offset((page - 1) * pageSize)
      .execute()
    return rows.map(companyOf)
  }

  /** Any company, private or not, with the user's role in it. The guard `visible` judges the two. */
  async find(slug: string, user?: string) {
    const row = await this.#db
      .selectFrom('companies')
      .leftJoin('members', (join) =>
        join.onRef('company', '=', 'slug').on('user', '=', user ?? null),
      )
      .select(['slug', 'name', 'email', 'private', 'role'])
      .where('slug', '=', slug)
      .executeTakeFirst()
    return row && { company: companyOf(row), role: row.role }
  }

  async addPublic({ slug, name, email }: Details): Promise<Company> {
    const row = { slug, name, email, private: 0 } as const
    await this.#db.insertInto('companies').values(row).execute().catch(explainDuplicate)
    return companyOf(row)
  }

  /** The company and its owner are written together, or not at all. */
  async addPrivate({ slug, name, email }: Details, owner: string): Promise<Company> {
    const row = { slug, name, email, private: 1 } as const
    await this.#db
      .batch([
        this.#db.insertInto('companies').values(row),
        this.#db.insertInto('members').values({ company: slug, user: owner, role: 'owner' }),
      ])
      .catch(explainDuplicate)
    return companyOf(row)
  }

  async update(slug: string, { name, email }: Omit<Details, 'slug'>): Promise<Company> {
    const row = await this.#db
      .updateTable('companies')
      .set({ name, email })
      .where('slug', '=', slug)
      .returningAll()
      .executeTakeFirstOrThrow()
      .catch(explainDuplicate)
    return companyOf(row)
  }
}

/** The condition for a query that no guard can filter: the company is public, or the user is in it. */
export function visibleTo(user: string | undefined) {
  const eb = expressionBuilder<Tables, 'companies'>()
  const isPublic = eb('companies.private', '=', 0)
  if (user === undefined) return isPublic
  const membership = eb
    .selectFrom('members')
    .select('role')
    .whereRef('members.company', '=', 'companies.slug')
    .where('members.user', '=', user)
  return eb.or([isPublic, eb.exists(membership)])
}

function companyOf({ slug, name, email, private: isPrivate }: Tables['companies']): Company {
  return isPrivate ? { slug, name, email, private: true } : { slug, name, email }
}

// Two requests can both pass `unique` before either writes. The index has the last word.
function explainDuplicate(error: unknown): never {
  if (!isDuplicate(error)) throw error
  throw new ConflictError('Another company has that slug or address', { code: 'company_exists' })
}

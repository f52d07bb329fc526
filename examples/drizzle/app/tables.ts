import { index, integer, sqliteTable, text } from 'drizzle-orm/sqlite-core'

export const notes = sqliteTable(
  'notes',
  {
    id: integer().primaryKey({ autoIncrement: true }),
    owner: text().notNull(),
    text: text().notNull(),
  },
  (table) => [index('notes_by_owner').on(table.owner, table.id)],
)

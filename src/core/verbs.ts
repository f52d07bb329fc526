/** The only methods that are ever dispatched, in the order `Allow` lists them. */
export const verbs = ['GET', 'HEAD', 'POST', 'PUT', 'PATCH', 'DELETE', 'OPTIONS'] as const

export type Verb = (typeof verbs)[number]

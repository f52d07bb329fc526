// A signed link lets its holder read one file for an hour, with no token.
import { ForbiddenError, type Scope } from 'dunder'
import { signLink, verifyLink } from 'dunder/download'

const expiresIn = 3600

/** A link that names a `member` reads as that member, and so ends when the membership does. */
export async function linkTo(path: string, { request, env }: Scope, member?: string) {
  const url = new URL(request.url.origin + path)
  if (member !== undefined) url.searchParams.set('member', member)
  return { url: await signLink(url.href, { secret: env.LINK_SECRET, expiresIn }), expiresIn }
}

/** Throws a 403 unless the request's URL is a link, signed for that very path and query. */
export async function checkLink({ request, env }: Scope): Promise<void> {
  await verifyLink(request, { secret: env.LINK_SECRET })
}

/** The member whom the request's URL names, if it is a valid link. */
export async function memberInLink(scope: Scope): Promise<string | undefined> {
  const member = scope.request.url.searchParams.get('member')
  if (member === null) return undefined
  try {
    await checkLink(scope)
    return member
  } catch (error) {
    if (error instanceof ForbiddenError) return undefined
    throw error
  }
}

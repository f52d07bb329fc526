// Who may do what. app/access.txt lists the guards of every route.
import { ForbiddenError, guard, NotFoundError, redirect } from 'dunder'
import { jwt } from './auth.ts'
import { checkLink } from './links.ts'

/** The one answer for a company that is missing and for one that is hidden. */
export function noSuchCompany(): NotFoundError {
  return new NotFoundError('No such company', { code: 'company_not_found' })
}

/** Hides a private company, and everything below it, from all but its members. */
export const visible = guard({
  name: 'visible',
  // `{}` says that a caller may come with no token.
  security: [{}, 'bearer'],
  at: '/companies/__',
  check(scope): void {
    const { company, role } = scope.context
    if (!company.private) return
    if (!role) throw noSuchCompany()
    scope.hono.header('Cache-Control', 'private, no-store')
  },
})

export const bearer = guard({
  name: 'bearer',
  security: ['bearer'],
  check: async (scope) => ({ user: (await jwt.authenticate(scope)).sub }),
})

/** A link is signed for one path and for reading, so it opens nothing below that path. */
export const bearerOrLink = guard({
  name: 'bearer-or-link',
  security: ['bearer'],
  async check(scope) {
    if (scope.request.query('signature')) await checkLink(scope)
    else await jwt.authenticate(scope)
  },
})

export const member = guard({
  name: 'member',
  needs: [bearer],
  at: '/companies/__',
  check({ context }): void {
    if (context.role) return
    throw new NotFoundError('Only a private company has members', { code: 'members_not_found' })
  },
})

export const owner = guard({
  name: 'owner',
  needs: [member],
  at: '/companies/__',
  check({ context }): void {
    if (context.role === 'owner') return
    throw new ForbiddenError('Only an owner may do that', { code: 'owner_required' })
  },
})

/** Sends a browser that is not signed in to do so, and then back to the ledger. */
export const signedIn = guard({
  name: 'signed-in',
  at: '/companies/__/ledger',
  check({ context }): Response | undefined {
    if (context.user) return undefined
    return redirect(`/sign-in?company=${context.company.slug}`, { status: 303 })
  },
})

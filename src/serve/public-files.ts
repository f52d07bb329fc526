import { withoutBody } from '../core/finish.ts'
import { download } from '../download/index.ts'
import { sentPath } from '../http/path.ts'
import { hostModule } from '../runtime/fs/host-module.ts'
import { localFile } from '../runtime/fs/index.ts'
import type { Handler } from './listener.ts'
import { isPublicPath } from './public-path.ts'

const needsDisk = 'Serving public files needs Deno, Bun, or Node 20.16 or later'

/**
 * Answers GET and HEAD from a folder, and leaves every other request to `next`.
 *
 * A request goes to the disk only if its first segment is a name in the folder. That list of names
 * is kept for `listingAge` milliseconds.
 */
export function withPublicFiles(next: Handler, folder: string, listingAge = 1000): Handler {
  const root = hostModule('node:path', needsDisk).resolve(folder)
  let listing = namesIn(root)
  let listedAt = Date.now()
  const isListed = (name: string): boolean => {
    if (Math.abs(Date.now() - listedAt) >= listingAge) {
      listedAt = Date.now()
      try {
        listing = namesIn(root)
      } catch {
        // A passing fault, such as too many open files, must not fail requests for the routes.
      }
    }
    return listing.has(name)
  }

  return (request, host) => {
    if (request.method !== 'GET' && request.method !== 'HEAD') return next(request, host)
    const path = sentPath(request.url)
    const firstEnd = path.indexOf('/', 1)
    if (!isListed(decode(path.slice(1, firstEnd < 0 ? undefined : firstEnd))))
      return next(request, host)
    const names = path.slice(1).split('/').map(decode)
    return sendFile(request, root, names).then((response) => response ?? next(request, host))
  }
}

function namesIn(root: string): Set<string> {
  try {
    return new Set(hostModule('node:fs', needsDisk).readdirSync(root))
  } catch (error) {
    if (['ENOENT', 'ENOTDIR'].includes((error as { code?: string }).code ?? '')) return new Set()
    throw error
  }
}

/** A segment that cannot be decoded becomes the empty name, which no file has. */
function decode(segment: string): string {
  try {
    return segment.includes('%') ? decodeURIComponent(segment) : segment
  } catch {
    return ''
  }
}

async function sendFile(
  request: Request,
  root: string,
  names: string[],
): Promise<Response | undefined> {
  const file = isPublicPath(names) ? await localFile(root, names.join('/'))() : undefined
  if (!file) return undefined
  // A link with an ordinary name may lead to a dot file.
  const { relative, sep } = hostModule('node:path', needsDisk)
  if (!isPublicPath(relative(root, file.path ?? '').split(sep))) {
    await file.close?.()
    return undefined
  }
  const headers = { 'Cache-Control': 'public, max-age=0, must-revalidate' }
  const response = await download(request, file, { inline: true, headers })
  if (response.status < 400) {
    // These are the site's own pages and scripts, not uploads that must be kept from running.
    response.headers.delete('Content-Security-Policy')
    response.headers.delete('Content-Disposition')
  }
  return request.method === 'HEAD' ? withoutBody(response) : response
}

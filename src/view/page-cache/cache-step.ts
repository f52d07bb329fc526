import type { CacheRule } from '../../core/cache-rule.ts'
import type { ChainStep, Exchange, RunRest } from '../../core/contracts.ts'
import { preparedHeaders } from '../../core/hono/response.ts'
import { rulesOf } from '../../core/permissions.ts'
import { wrapperStep } from '../../core/steps.ts'
import { NotFoundError } from '../../http/errors.ts'
import { withDefaultHeaders, withHeaders } from '../../http/headers.ts'
import { addressOf, markOfTag } from './keys.ts'
import { etagOf, type Page, pageResponse, statusHeader } from './page.ts'
import { isOfType, type PageType, pageType } from './page-types.ts'
import { readText } from './read-text.ts'
import { checkTags, isHeaderName, type Settings } from './settings.ts'
import { isAnonymous, isKeepable, isPersonal } from './sharing.ts'
import { keep, lookUp } from './shelf.ts'
import { unkeyedNames } from './variants.ts'

/** The step that stands just before a cached route's handler, after every guard. */
export function cacheStep(settings: Settings, rule: CacheRule): ChainStep {
  const { ttl = settings.ttl, vary = [] } = rule
  const varied = vary.map((name): [string, string] => ['vary', name])

  async function serve(exchange: Exchange, runHandler: RunRest): Promise<Response> {
    exchange.outgoing.holdBack()
    const type = pageType(exchange.scope)
    const render = async (): Promise<Response> => {
      const response = await runHandler()
      return exchange.error ? response : demandType(response, type)
    }
    // The answer to an error is not the route's page, whatever its status.
    const pass = (response: Response): Response =>
      exchange.error
        ? response
        : withDefaultHeaders(withHeaders(response, statusHeader('fwd=bypass')), varied)
    if (!isAnonymous(settings, exchange) || asksForData(exchange)) return pass(await render())

    const address = addressOf(settings, exchange, exchange.lookup.path, type ?? rule)
    address.marks.push(...tagsOf(rule, exchange).map(markOfTag))
    const found = await lookUp(settings, exchange, address)
    if (found?.page) return pageResponse(found.page, exchange.raw, 'hit')
    // A handler may leave the body out of its answer to HEAD.
    if (!found || exchange.method === 'HEAD') return pass(await render())

    const before = contextHeaders(exchange)
    const rendered = await render()
    if (exchange.error) return rendered
    // What guards set on the Hono context is theirs to set again; what the handler set is the page's.
    const added = [...contextHeaders(exchange)].filter(
      ([name, value]) => before.get(name) !== value,
    )
    const response = withDefaultHeaders(rendered, [...added, ...varied])
    if (!isKeepable(response.status, response.headers, vary)) return pass(response)
    const body = await readText(response, settings.maxPageSize)
    if (body instanceof Response) return pass(body)

    const headers = [...response.headers].filter(([name]) => !ofOneSending.test(name))
    const page: Page = {
      stored: Date.now(),
      marks: found.marks,
      absolute: exchange.lookup.route?.absolute ?? false,
      headers: { etag: await etagOf(body.bytes), ...Object.fromEntries(headers) },
      body: body.text,
    }
    keepIfShared(exchange, found.key, page)
    return pageResponse(page, exchange.raw, 'fwd=miss')
  }

  /** Waits for the finished response, since any middleware may yet make it personal, or add to its `Vary`. */
  function keepIfShared(exchange: Exchange, key: string, page: Page): void {
    const hook = 'dunder page cache'
    exchange.hooks.addBefore(hook, ({ status, headers }) => {
      if (status !== 200 && status !== 304) return
      const finished = [...headers, ...contextHeaders(exchange), ...exchange.outgoing.last]
      const names = unkeyedNames(finished, vary)
      // `Vary: *` says that no other request is like this one.
      if (isPersonal(finished) || !names.every(isHeaderName)) return
      if (names.length) page.varied = names.map((name) => [name, exchange.raw.headers.get(name)])
      const writing = keep(settings, exchange, key, page, ttl)
      // The client does not wait for the store, but a Worker must stay alive for it.
      exchange.hooks.addAfter(hook, () => writing)
    })
  }

  return wrapperStep(serve, { label: 'the page cache' })
}

const ofOneSending = /^(?:age|cache-status|connection|content-length|date|transfer-encoding)$/

function contextHeaders({ hono }: Exchange): Headers {
  return preparedHeaders(hono.existing)
}

/** A view asks the route's permission as it is rendered, and a hit would skip the question. */
function asksForData(exchange: Exchange): boolean {
  const modes = Object.keys(rulesOf(exchange)?.permissions ?? {})
  return modes.some((mode) => exchange.scope.request.query(mode) === '1')
}

function tagsOf({ tags = [] }: CacheRule, exchange: Exchange): readonly string[] {
  if (typeof tags !== 'function') return tags
  const names = tags(exchange.scope)
  checkTags('What cache.tags returned', names)
  return names
}

function demandType(response: Response, type: PageType | undefined): Response {
  if (!type || response.status !== 200 || isOfType(response, type)) return response
  response.body?.cancel().catch(() => {})
  throw new NotFoundError(`This page has no .${type} form`, { code: 'page_type_not_found' })
}

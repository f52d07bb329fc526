import { HttpError } from '../http/errors.ts'
import { renderProblem } from '../http/problem.ts'
import { HttpRequest } from '../http/request.ts'
import { checkContent, openContent } from './content.ts'
import { checkOptions } from './options.ts'
import { noBody, planAnswer } from './plan.ts'
import { close, openBody } from './send.ts'
import type { DownloadOptions, DownloadResponse, DownloadSource } from './types.ts'
import { withoutRecoding } from './workerd.ts'

/**
 * Answers with a file: whole, in the ranges that were asked for, or with a 304.
 *
 * A refusal (404, 412, 416) is thrown to the app's error handlers. With a bare `Request` there
 * may be none, so it is returned as a problem response instead.
 *
 * @example
 * return download(request, r2File(env.FILES, key), { filename: 'Q3 report.pdf' })
 * @example
 * return download(request, 'id,name\n1,Ada\n', { filename: 'users.csv' })
 */
export async function download(
  request: HttpRequest | Request,
  source: DownloadSource,
  options: DownloadOptions = {},
): Promise<DownloadResponse> {
  checkOptions(options)
  if ('raw' in request) {
    const { execution } = HttpRequest.sourceOf(request)
    const waitUntil = (work: Promise<unknown>): void => execution?.waitUntil?.(work)
    return answer(request.raw, source, { waitUntil, ...options })
  }
  try {
    return await answer(request, source, options)
  } catch (error) {
    if (!(error instanceof HttpError)) throw error
    return Object.assign(renderProblem(error, request), { served: noBody(error.status) })
  }
}

async function answer(
  request: Request,
  source: DownloadSource,
  options: DownloadOptions,
): Promise<DownloadResponse> {
  const content = await openContent(source, options)
  try {
    checkContent(content, options)
    const plan = planAnswer(request, content, options)
    const { served, headers } = plan
    const body = await openBody(request, content, plan, options)
    return Object.assign(new Response(body, withoutRecoding(served.status, headers)), { served })
  } catch (error) {
    await close(content)
    throw error
  }
}

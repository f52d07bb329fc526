import * as Sentry from '@sentry/cloudflare'
import { createApp, type Env } from 'dunder'
import { routePath } from 'hono/route'
import routes from '../routes.gen.ts'

declare module 'dunder' {
  interface Env {
    SENTRY_DSN?: string
  }
}

const app = createApp({ routes, requireGuards: true })

app.use(async (c, next) => {
  await next()
  const route = routePath(c, -1)
  const name = `${c.req.method} ${route}`
  const span = Sentry.getActiveSpan()
  if (span) {
    const root = Sentry.getRootSpan(span)
    Sentry.updateSpanName(root, name)
    root.setAttribute('http.route', route)
  }
  Sentry.getCurrentScope().setTransactionName(name)
  // Dunder answers every error itself, so none would reach Sentry's wrapper.
  if (c.error && c.res.status >= 500) Sentry.captureException(c.error)
})

export default Sentry.withSentry(
  (env: Env) => ({
    dsn: env.SENTRY_DSN,
    tracesSampleRate: 1,
    // By default the SDK sends these too.
    dataCollection: { cookies: false, httpBodies: [], userInfo: false },
    // The SDK marks the span of a 4xx as failed.
    beforeSendSpan(span) {
      const isRefusal = Number(span.attributes['http.response.status_code']) < 500
      return span.is_segment && isRefusal ? { ...span, status: 'ok' } : span
    },
  }),
  app,
)

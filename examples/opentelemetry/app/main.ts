import { httpInstrumentationMiddleware } from '@hono/otel'
import { createApp } from 'dunder'
import { matchedRoutes } from 'hono/route'
import routes from '../routes.gen.ts'

const app = createApp({ routes, requireGuards: true })
const traceRequest = httpInstrumentationMiddleware()

app.use((c, next) =>
  traceRequest(c, async () => {
    await next()
    // @hono/otel reports the current route, which is this middleware's. The app's is the last one.
    c.req.routeIndex = matchedRoutes(c).length - 1
    // It also takes any thrown error for a failure, even a NotFoundError.
    if (c.res.status < 500) c.error = undefined
  }),
)

export default app

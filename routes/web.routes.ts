import { serveOpenApi } from 'dunder/openapi'
import { defineRoutes } from 'dunder/routing'
import openapi from '../app/openapi.ts'

// Routes can be declared as well as filed. These are tried after the files.
export default defineRoutes((router) => {
  router.get('/openapi.json', { public: true }, serveOpenApi(openapi))
  router.get('/reports', 'reports:Outstanding@show')
})

// What a deployment on Deno or Bun runs. On SIGTERM it ends the event streams and finishes its requests.
import { serve } from 'dunder/serve'
import app from './main.ts'

const { hostname, port } = await serve(app)
console.log(`Listening on http://${hostname}:${port}`)

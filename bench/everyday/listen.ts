// Serves an app on loopback as its own manual would, and prints the port: listen.ts <main.ts>
import process from 'node:process'
import { type Fetcher, loadApp } from '../routing/probe.ts'

interface Listening {
  port: number
}

declare const Bun: { serve(options: object): Listening } | undefined
declare const Deno: { serve(options: object, fetch: Fetcher['fetch']): unknown }

type Elysia = Fetcher & { listen?(options: object, done: (server: Listening) => void): void }

const app: Elysia = await loadApp(process.argv[2] as string)
const address = { hostname: '127.0.0.1', port: 0 }
const announce = ({ port }: Listening): void => console.log(`${port}`)

if (typeof Bun === 'undefined') Deno.serve({ ...address, onListen: announce }, app.fetch.bind(app))
else if (app.listen) app.listen(address, announce)
else announce(Bun.serve({ ...address, fetch: app.fetch.bind(app) }))

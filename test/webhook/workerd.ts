import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { build } from 'esbuild'
import { connect, freePort, repo, start } from '../support/server.ts'

/** Serves a built fixture on workerd itself. The proxy of `wrangler dev` hides a client that hangs up. */
export async function serveOnWorkerd(fixture) {
  const folder = mkdtempSync(join(tmpdir(), 'dunder-workerd-'))
  const port = await freePort()
  await build({
    entryPoints: [join(repo, 'test/fixtures', fixture, 'app/main.ts')],
    outfile: join(folder, 'main.js'),
    tsconfig: join(repo, 'tsconfig.json'),
    bundle: true,
    format: 'esm',
  })
  writeFileSync(
    join(folder, 'config.capnp'),
    `using Workerd = import "/workerd/workerd.capnp";
    const config :Workerd.Config = (
      services = [(name = "main", worker = (
        modules = [(name = "main.js", esModule = embed "main.js")],
        compatibilityDate = "2026-12-01"))],
      sockets = [(name = "http", address = "127.0.0.1:${port}", http = (), service = "main")]);`,
  )
  const server = await connect(start('workerd', ['serve', 'config.capnp'], { cwd: folder }), port)
  const stop = () => server.stop().then(() => rmSync(folder, { recursive: true, force: true }))
  return { ...server, stop }
}

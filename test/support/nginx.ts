import { spawnSync } from 'node:child_process'
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { delimiter, join } from 'node:path'
import { onTestFinished } from 'vitest'
import { connect, freePort, start } from './server.ts'

/** Skips a test, saying why, when a program it needs is not installed. In CI that is a failure. */
export function needs(program, { skip, task }) {
  const env = { ...process.env, PATH: [process.env.PATH, '/usr/sbin'].join(delimiter) }
  if (!spawnSync(program, ['-V'], { env }).error) return
  const reason = `${program} is not installed`
  if (process.env.CI) throw new Error(`${reason}, and CI skips nothing`)
  console.warn(`Skipped "${task.name}": ${reason}`)
  skip(reason)
}

/** Runs nginx on a loopback port for one test, with `locations` as the body of its server block. */
export async function startNginx(locations) {
  const prefix = mkdtempSync(join(tmpdir(), 'dunder-nginx-'))
  const port = await freePort()
  const tempPaths = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi']
  // Without a master process nginx stays the user who started it, and can read that user's files.
  writeFileSync(
    join(prefix, 'nginx.conf'),
    `daemon off; master_process off; pid nginx.pid; error_log stderr; events {}
    http {
      access_log off;
      ${tempPaths.map((name) => `${name}_temp_path ${name};`).join(' ')}
      server { listen 127.0.0.1:${port}; ${locations} }
    }`,
  )
  const running = start('nginx', ['-p', prefix, '-c', 'nginx.conf', '-e', 'stderr'])
  onTestFinished(async () => {
    await running.stop()
    rmSync(prefix, { recursive: true, force: true })
  })
  return connect(running, port)
}

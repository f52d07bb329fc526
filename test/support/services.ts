import { once } from 'node:events'
import { existsSync } from 'node:fs'
import { connect } from 'node:net'
import { userInfo } from 'node:os'
import { delimiter, join } from 'node:path'
import { vi } from 'vitest'
import { freePort, start } from './server.ts'

/** Whether a server is installed. If not, a local run says what it skips, and a CI run fails. */
export function isInstalled(command) {
  const folders = [...process.env.PATH.split(delimiter), '/usr/sbin']
  if (folders.some((folder) => existsSync(join(folder, command)))) return true
  if (process.env.CI) throw new Error(`${command} is not installed, and CI may skip nothing`)
  process.stderr.write(`SKIPPED: the tests that need ${command}, which is not installed\n`)
  return false
}

async function listen(command, args, port) {
  const running = start(command, args)
  const accepts = async () => {
    const socket = connect(port, '127.0.0.1')
    await once(socket, 'connect')
    socket.destroy()
  }
  try {
    await vi.waitFor(accepts, { timeout: 60_000, interval: 25 })
  } catch (cause) {
    await running.stop()
    throw new Error(`${command} did not start:\n${running.output()}`, { cause })
  }
  return { ...running, port }
}

/** An empty Redis on loopback. Give the port of one that was stopped to bring it back. */
export async function startRedis(port) {
  port ??= await freePort()
  const args = ['--bind', '127.0.0.1', '--port', `${port}`, '--save', '']
  return { ...(await listen('redis-server', args, port)), url: `redis://127.0.0.1:${port}` }
}

export async function startMemcached() {
  const port = await freePort()
  const args = ['-l', '127.0.0.1', '-p', `${port}`, '-U', '0', '-u', userInfo().username]
  return { ...(await listen('memcached', args, port)), address: `127.0.0.1:${port}` }
}

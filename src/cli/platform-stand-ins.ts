// What the app's code finds in place of its platform, when a tool loads it only to look at it.

import { standIn } from './check/stand-in.ts'

/** The modules that Node lacks, and those that would open a database or start a server. */
export const platformModules =
  /^(?:(?:cloudflare|bun|jsr|npm|https?):|(?:bun|node:sqlite|dunder\/serve|@hono\/node-server)$)/

/**
 * The exports of such a module. A bundle copies a CommonJS module's own names, and these are not
 * known, so they come from its prototype. It is a function, since it is also the default export.
 */
export function moduleStandIn(): unknown {
  return Object.setPrototypeOf(standIn.bind(null), standIn() as object)
}

/** The globals of Deno, Bun and Workers that Node lacks. Variables are the process's own. */
export const platformGlobals = {
  Deno: (): object =>
    globalNamed('Deno', { env: denoEnv, serve: standIn(), listen: standIn(), cron: standIn() }),
  Bun: (): object => globalNamed('Bun', { env: process.env, serve: standIn(), listen: standIn() }),
  addEventListener: standIn,
  caches: standIn,
  HTMLRewriter: standIn,
  WebSocketPair: standIn,
  WebSocketRequestResponsePair: standIn,
}

const denoEnv = {
  get: (name: string): string | undefined => process.env[name],
  has: (name: string): boolean => process.env[name] !== undefined,
  set: (name: string, value: string): void => void Reflect.set(process.env, name, value),
  delete: (name: string): void => void Reflect.deleteProperty(process.env, name),
  toObject: (): object => ({ ...process.env }),
}

/** The real global where the tool runs on that runtime, and otherwise a stand-in, with some members replaced. */
function globalNamed(name: string, replaced: object): object {
  const rest = Reflect.get(globalThis, name) ?? standIn()
  return Object.create(rest, Object.getOwnPropertyDescriptors(replaced))
}

import { refuseMisspelt } from '../../primitives/known-keys.ts'
import type { AppOptions } from '../contracts.ts'

const optionNames: (keyof AppOptions)[] = [
  'routes',
  'requireGuards',
  'debug',
  'clientIp',
  'limits',
  'log',
  'services',
  'site',
  'cache',
]

/** Refuses the options of `createApp` that would leave an app open in silence. */
export function checkAppOptions(options: AppOptions): void {
  refuseMisspelt('createApp', options, optionNames)
  const stray = ['use', 'middleware', 'guards'].find((name) => name in options)
  if (stray) {
    throw new TypeError(
      `createApp has no option "${stray}". Give middleware to app.use(), and list guards in the static guards of routes/index.ts.`,
    )
  }
  if ('requireGuards' in options && typeof options.requireGuards !== 'boolean')
    throw new TypeError(
      `createApp takes true or false for requireGuards, not ${options.requireGuards}.`,
    )
}

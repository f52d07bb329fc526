export { type DunderPlugin, type DunderPluginOptions, dunder } from './plugin.ts'

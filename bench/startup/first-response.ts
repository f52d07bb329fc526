// Prints the milliseconds from importing a bundle to having read its first answer.
import process from 'node:process'
import { checkAnswer, loadApp, requestOf } from '../routing/probe.ts'
import type { Probe } from '../routing/workloads.ts'

const [entry = '', json = ''] = process.argv.slice(2)
const probe = JSON.parse(json) as Probe
const request = requestOf(probe)
// Runtimes set up their Web APIs and their module loader on first use, which is no cost of the app's.
await import(new URL('empty.mjs', import.meta.url).href)
await Response.json({}).text()

const start = performance.now()
const app = await loadApp(entry)
await checkAnswer(entry, probe, await app.fetch(request))
console.log(String(performance.now() - start))

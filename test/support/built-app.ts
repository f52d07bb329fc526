import { join } from 'node:path'
import { createApp } from 'dunder'
import { expect } from 'vitest'
import { loadDefault } from '../../src/cli/load-module.ts'
import { projectOf } from './project.ts'

/** An in-process app from source files, through the real `dunder build`. */
export async function builtApp(files, options = {}) {
  const project = projectOf(files)
  const { status, stderr } = project.dunder('build')
  expect(status, stderr).toBe(0)
  const routes = await loadDefault(join(project.root, 'routes.gen.ts'))
  const app = createApp({ routes, ...options })
  return { ...project, app, ask: (...args) => summary(app.request(...args)) }
}

/** A response in one line: its status, then its location or body. */
export async function summary(pending) {
  const response = await pending
  const body = await response.text()
  const isProblem = response.headers.get('Content-Type') === 'application/problem+json'
  return `${response.status} ${response.headers.get('Location') ?? (isProblem && body ? JSON.parse(body).code : body)}`.trim()
}

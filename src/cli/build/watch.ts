import { Failure } from '../failure.ts'
import { displayPath, type Project } from '../project.ts'
import { type Build, build } from './build.ts'

/** Where a build's messages go. */
export type Output = Record<'log' | 'warn' | 'error', (message: string) => void>

export function reportBuild(
  project: Project,
  { warnings, changed }: Build,
  output: Output = console,
): void {
  for (const warning of warnings) output.warn(`Warning: ${warning}\n`)
  output.log(`${displayPath(project, project.out)} ${changed ? 'written' : 'is up to date'}`)
}

const interval = 250

/**
 * Builds now and again whenever the result would differ; returns a function that stops it.
 * It polls, because change events miss renamed folders and do not cross container mounts.
 */
export function watch(
  project: Project,
  onChange?: () => void,
  output: Output = console,
): () => void {
  let lastSaid: string | undefined
  let timer: NodeJS.Timeout
  const rebuild = (): void => {
    const start = performance.now()
    try {
      const result = build(project)
      const said = result.warnings.join()
      if (result.changed || said !== lastSaid) reportBuild(project, result, output)
      lastSaid = said
      if (result.changed) onChange?.()
    } catch (error) {
      // The last good manifest stays in place until the mistake is mended.
      const said = error instanceof Failure ? error.message : String(error)
      if (said !== lastSaid) output.error(`${said}\n`)
      lastSaid = said
    }
    // A large project is polled less often, so watching never takes over a tenth of a core.
    timer = setTimeout(rebuild, Math.max(interval, (performance.now() - start) * 10))
  }
  rebuild()
  return () => clearTimeout(timer)
}

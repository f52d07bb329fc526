import { existsSync, statSync, utimesSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { describeErrors } from '../bundle/failure.ts'
import { builtEntry, watchSources } from '../bundle/local.ts'
import { warnOfUnservedFolder } from '../bundle/public-folder.ts'
import { Failure } from '../failure.ts'
import { ownModule } from '../own-package.ts'
import type { Project } from '../project.ts'
import { writeEntry } from '../run/entry.ts'
import { isConfiguredFor, type Runtime, wranglerBuildCommand } from '../runtimes.ts'

/** What to serve and where. `extra` holds the user's options for the runtime. */
interface Serving {
  project: Project
  entry: string
  host: string
  port: string
  extra: string[]
  restart(): void
}

interface DevServer {
  command: string[]
  /** For a runtime that does not wait for the next edit by itself. */
  onCrash?: () => void
  stop?: (() => Promise<void>) | undefined
}

/** How each runtime serves an app from its source, with `public/`, and follows edits. */
export const devServers: Record<Runtime, (serving: Serving) => DevServer | Promise<DevServer>> = {
  workers: onWorkers,
  deno: onDeno,
  bun: onBun,
  node: onNode,
}

async function onWorkers({ project, entry, host, port, extra }: Serving): Promise<DevServer> {
  const buildCommand = wranglerBuildCommand()
  if (buildCommand !== 'bundle') warnOfUnservedFolder()
  const assets = existsSync('public') ? ['--assets', 'public'] : []
  const unconfigured = isConfiguredFor('workers') ? [] : [entry, ...assets]
  return {
    command: ['wrangler', 'dev', ...unconfigured, '--ip', host, '--port', port, ...extra],
    stop: buildCommand ? await followOtherFolders(project, entry) : undefined,
  }
}

/**
 * With a build command, wrangler watches only its `watch_dir`: the app, the routes and the manifest.
 * When a file that they import from elsewhere changes, touching the manifest has it build again.
 */
function followOtherFolders(project: Project, entry: string): Promise<() => Promise<void>> {
  const isWatched = (file: string): boolean =>
    file === project.out ||
    [project.app, project.routes].some((folder) => file.startsWith(join(folder, '/')))
  let lastBuild = Date.now()
  const isNew = (file: string): boolean =>
    (statSync(file, { throwIfNoEntry: false })?.ctimeMs ?? 0) > lastBuild
  return watchSources('workers', entry, ({ metafile, errors }) => {
    const files = [
      ...Object.keys(metafile?.inputs ?? {}),
      ...errors.map(({ location }) => location?.file ?? ''),
    ]
    const hasChanged = files
      .filter(Boolean)
      .map((file) => resolve(file))
      .some((file) => !isWatched(file) && isNew(file))
    lastBuild = Date.now()
    if (hasChanged) utimesSync(project.out, new Date(), new Date())
  })
}

function onDeno({ entry, host, port, extra }: Serving): DevServer {
  const withFiles = writeEntry(
    entry,
    (specifier) => `import { withPublicFiles } from ${specifier(ownModule('serve/public-files'))}
import app from ${specifier(entry)}

export default { ...app, fetch: withPublicFiles((request, info) => app.fetch(request, info), 'public', 0) }
`,
  )
  const serve = ['deno', 'serve', '--allow-all', '--watch', '--no-clear-screen']
  return { command: [...serve, '--host', host, '--port', port, ...extra, withFiles] }
}

function onBun({ entry, port, extra }: Serving): DevServer {
  const serve = ['bun', '--watch', '--no-clear-screen', `--preload=${ownModule('cli/bun-host')}`]
  return { command: [...serve, `--port=${port}`, ...extra, entry] }
}

async function onNode({ entry, host, port, extra, restart }: Serving): Promise<DevServer> {
  // With no handler of its own for signals, it ends at once for a restart.
  const options = JSON.stringify({ hostname: host, port: Number(port), signals: false })
  const server = writeEntry(
    entry,
    (specifier) => `import { serve } from 'dunder/serve'
import app from ${specifier(entry)}

const { hostname, port } = await serve(app, ${options})
console.log(\`Listening on http://\${hostname.includes(':') ? \`[\${hostname}]\` : hostname}:\${port}\`)
`,
  )
  let firstFailure: string | undefined
  const stop = await watchSources('node', server, ({ errors }, isFirst) => {
    if (isFirst) firstFailure = errors.length ? describeErrors(errors) : undefined
    else if (errors.length) console.error(`${describeErrors(errors)}\n`)
    else restart()
  })
  if (firstFailure) {
    await stop()
    throw new Failure(firstFailure)
  }
  return {
    command: ['node', '--enable-source-maps', ...extra, builtEntry(server)],
    onCrash: () => console.error('The app has stopped. It starts again when a file changes.'),
    stop,
  }
}

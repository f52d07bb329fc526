import { columns } from '../../command/text.ts'
import type { AppState } from '../../core/contracts.ts'
import { verbs } from '../../core/verbs.ts'
import { catalogue } from '../../routing/catalogue.ts'
import type { Site } from '../../routing/site.ts'
import { build } from '../build/build.ts'
import type { Command } from '../command.ts'
import { explain } from '../explain.ts'
import { Failure } from '../failure.ts'
import { loadApp } from '../load-app.ts'
import { projectOptions, readProject } from '../project.ts'

const command: Command = {
  arguments: '[[METHOD] URL]',
  description: 'List the routes, or explain how one URL resolves',
  options: projectOptions,
  async run(options, args) {
    const target = args.length ? readTarget(args) : undefined
    const project = readProject(options)
    for (const warning of build(project).warnings) console.warn(`Warning: ${warning}\n`)
    const app = await loadApp(project)
    const lines = await (target
      ? explain(app, target.method, urlOf(target.url, app))
      : list(app)
    ).catch((error: unknown) => {
      throw new Failure(`A route could not be loaded: ${error}`)
    })
    console.log(lines.join('\n'))
    return undefined
  },
}

export default command

function readTarget(args: string[]): { method: string; url: string } {
  const [method = '', url = ''] = args.length === 1 ? ['GET', ...args] : args
  if (
    args.length > 2 ||
    !(url.startsWith('/') || (/^https?:\/\//.test(url) && URL.canParse(url)))
  ) {
    throw new Failure('Give a method and a path or URL, as in: dunder routes GET /companies', 2)
  }
  return { method: method.toUpperCase(), url }
}

/** A bare path is taken to be on the site's own origin. */
function urlOf(url: string, { site }: AppState): string {
  const { scheme = 'http', domains = [] } = (site as Site | undefined)?.options ?? {}
  const host = domains.find((domain) => typeof domain === 'string') ?? 'localhost'
  return new URL(url.startsWith('/') ? `${scheme}://${host}${url}` : url).href
}

async function list(app: AppState): Promise<string[]> {
  const rows = (await catalogue(app)).flatMap(({ pattern, endpoints }) => {
    const verbsByFile = new Map<string, string[]>()
    for (const [verb, { file }] of endpoints)
      verbsByFile.set(file, [...(verbsByFile.get(file) ?? []), verb])
    return [...verbsByFile].map(([file, own]) => [
      pattern,
      own.length === verbs.length ? 'ANY' : own.join(', '),
      file,
    ])
  })
  return columns([['URL', 'METHODS', 'FILE'], ...rows])
}

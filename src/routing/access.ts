import type { AppState, ChainStep, Route } from '../core/contracts.ts'
import type { Verb } from '../core/verbs.ts'
import type { Pattern } from '../match/patterns/parse.ts'

/** What `accessSteps` needs of a route in the catalogue. */
interface Listed {
  route: Route
  segments: Pattern['segments']
  required: number
}

/**
 * The steps that every request to one method of a route meets before its handler, the app's own
 * middleware first. Those with `guard` or `refusals` tell tools who gets through.
 */
export function accessSteps(app: AppState, listed: Listed, verb: Verb): ChainStep[] {
  const [first = [], ...others] = samplePaths(listed).map((path) => app.middlewareAt(verb, path))
  const ofApp = first.filter((step) => others.every((steps) => steps.includes(step)))
  const ofRoute = listed.route.chains[verb]?.steps.slice(0, -1) ?? []
  return [...ofApp, ...ofRoute].filter(({ appliesTo }) => !appliesTo)
}

/** The shortest and the longest form of a route's path, with values that no pattern would single out. */
function samplePaths({ segments, required }: Listed): string[] {
  const spell = (count: number, rest: string): string => {
    const parts = segments
      .slice(0, count)
      .map((segment) => (typeof segment === 'string' ? segment : segment.takesRest ? rest : '~'))
    return `/${parts.join('/')}`
  }
  return [spell(required, '~'), spell(segments.length, '~/~')]
}

import type { SecurityRequirement } from '../core/route-description.ts'
import type { Members } from './types.ts'

/** One way to be let in, as OpenAPI writes it: the scopes that are needed, by scheme. */
export type Requirement = Record<string, string[]>

const bearer = { type: 'http', scheme: 'bearer' }

/** The document's `components.securitySchemes`. */
export class SecuritySchemes {
  readonly components: Record<string, Members>

  constructor(given: Record<string, Members> = {}) {
    this.components = { ...given }
  }

  /** Requirements as OpenAPI writes them. Throws if one names a scheme that is not there. */
  require(requirements: readonly SecurityRequirement[], where: string): Requirement[] {
    return requirements.map((requirement) => {
      const schemes = typeof requirement === 'string' ? { [requirement]: [] } : requirement
      for (const name of Object.keys(schemes)) this.#use(name, where)
      return schemes as Requirement
    })
  }

  #use(name: string, where: string): void {
    if (Object.hasOwn(this.components, name)) return
    if (name !== 'bearer') {
      throw new TypeError(
        `${where}: there is no security scheme "${name}". Add it to securitySchemes.`,
      )
    }
    this.components.bearer = bearer
  }
}

import type { Context } from 'hono'

/** What all the steps of one run share, those of nested pipelines included. */
export interface Run {
  /** Made by the first Hono middleware of the run, unless an app has supplied it. */
  hono?: Context
  /** What `asMiddleware()` adds to every context. */
  readonly additions?: { handler(request: Request): Promise<Response> }
}

export type Onward = (...value: unknown[]) => unknown
export type Transform = (value: unknown, context: object) => unknown
export type Watcher = (name: string, before: unknown, after: unknown) => void

/** A step as the engine calls it. Only the library's own steps know of `run`. */
export type Step = (
  value: unknown,
  next: Onward,
  stop: Onward,
  context: object,
  run: Run,
) => unknown

type Work = { readonly transform: Transform } | { readonly step: Step }

export type Stage = Work & {
  readonly name: string | undefined
  /** A skipped stage keeps its place, so that its name stays known and others keep their numbers. */
  readonly skipped?: boolean
}

/** All that a pipeline or a chain is. */
export interface Plan {
  readonly stages: Stages
  readonly watchers: readonly Watcher[]
  readonly recover?: (error: unknown, input: unknown, context: object) => unknown
  readonly context?: () => object
}

/** An immutable list that grows without copying, so that building a long pipeline takes linear time. */
export class Stages {
  readonly #earlier: Stages | undefined
  readonly #added: readonly Stage[]
  #all: readonly Stage[] | undefined

  constructor(added: readonly Stage[] = [], earlier?: Stages) {
    this.#added = added
    this.#earlier = earlier
  }

  get all(): readonly Stage[] {
    this.#all ??= [...this.#newestFirst()].reverse()
    return this.#all
  }

  add(work: Work, name?: string): Stages {
    if (name !== undefined && this.#has(name)) {
      throw new TypeError(`The pipeline already has a step named "${name}". Choose another name.`)
    }
    return new Stages([{ ...work, name }], this)
  }

  /** Skips either the named stages or all the others. */
  skip(which: 'named' | 'others', names: readonly string[]): Stages {
    const unknown = names.find((name) => !this.#has(name))
    if (unknown !== undefined) {
      const known = this.all.flatMap(({ name }) => name ?? []).join(', ') || 'none'
      throw new RangeError(`The pipeline has no step named "${unknown}". Its names: ${known}.`)
    }
    const isSkipped = ({ name }: Stage): boolean =>
      names.includes(name as string) === (which === 'named')
    return new Stages(
      this.all.map((stage) => (isSkipped(stage) ? { ...stage, skipped: true } : stage)),
    )
  }

  #has(name: string): boolean {
    for (const stage of this.#newestFirst()) if (stage.name === name) return true
    return false
  }

  *#newestFirst(): Generator<Stage> {
    for (let list: Stages | undefined = this; list; list = list.#earlier) {
      yield* list.#added.toReversed()
    }
  }
}

export function emptyPlan(): Plan {
  return { stages: new Stages(), watchers: [] }
}

type Work = () => unknown

// By `env`, since that is all that a server shares with a mounted app or a `services.resolve()`.
const workByEnv = /* @__PURE__ */ new WeakMap<object, Work[]>()

/** Asks for work to be done when the server that has this `env` stops. Without one it is never done. */
export function addStopWork(env: object, work: Work): void {
  workByEnv.set(env, [...(workByEnv.get(env) ?? []), work])
}

/** Does that work, the latest first, so that nothing outlives what it was made from. */
export async function runStopWork(env: object, onError: (error: unknown) => void): Promise<void> {
  for (let work = workByEnv.get(env)?.pop(); work; work = workByEnv.get(env)?.pop()) {
    try {
      await work()
    } catch (error) {
      onError(error)
    }
  }
}

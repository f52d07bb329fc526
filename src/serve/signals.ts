type Stop = () => Promise<void>

const signals = ['SIGTERM', 'SIGINT'] as const

/** A process may have several servers, and it ends only when all of them have stopped. */
const stops = /* @__PURE__ */ new Set<Stop>()

/** Has a signal call `stop` and then end the process. Returns the function that undoes this. */
export function stopOnSignal(stop: Stop): () => void {
  if (!stops.size) for (const signal of signals) process.on(signal, stopAndExit)
  stops.add(stop)
  return () => {
    stops.delete(stop)
    if (!stops.size) for (const signal of signals) process.off(signal, stopAndExit)
  }
}

// A repeated signal does not hurry it: under `npm run`, one Ctrl-C arrives twice.
async function stopAndExit(): Promise<void> {
  await Promise.allSettled([...stops].map((stop) => stop()))
  // A timer or a connection of the app's own would keep the process alive.
  process.exit(0)
}

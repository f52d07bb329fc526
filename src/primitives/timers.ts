/** Past this many milliseconds, `setTimeout` fires at once. */
export const longestDelay = 2_147_483_647

/** Waits, or rejects with the signal's reason as soon as it is aborted. */
export function sleep(milliseconds: number, signal?: AbortSignal): Promise<void> {
  return new Promise((resolve, reject) => {
    signal?.throwIfAborted()
    const cancel = (): void => {
      clearTimeout(timer)
      reject(signal?.reason)
    }
    const timer = setTimeout(() => {
      signal?.removeEventListener('abort', cancel)
      resolve()
    }, milliseconds)
    signal?.addEventListener('abort', cancel, { once: true })
  })
}

/** Settles as `work` does, or after `timeout` milliseconds rejects with what `giveUp` returns. */
export function inTime<Result>(
  work: PromiseLike<Result>,
  timeout: number,
  giveUp: () => unknown,
): Promise<Result> {
  let timer: ReturnType<typeof setTimeout>
  return new Promise<Result>((resolve, reject) => {
    timer = setTimeout(() => reject(giveUp()), timeout)
    work.then(resolve, reject)
  }).finally(() => clearTimeout(timer))
}
